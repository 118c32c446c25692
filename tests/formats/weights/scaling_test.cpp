#include <gmock/gmock.h>

#include <optional>
#include <string>

#include "common/scratch.h"
#include "formats/read_text.h"
#include "formats/test_file.h"

namespace qlp::test {
namespace {

using testing::HasSubstr;

class ParallelWeightScale : public testing::Test {
 protected:
  NetworkFile read(const std::string& text, ReadSettings settings = {},
                   WeightScale scale = WeightScale::kLargestIsOne) const {
    settings.emplace("weights", "true");
    return read_network(Comm::world(), scratch_.write("net.txt", text), settings, scale);
  }
  NetworkFile with_test_file(const std::string& text,
                             const std::optional<ReadSettings>& own = {}) const {
    NetworkFile file =
        read("from to n\na b 2\nb c 4\nc d 1\n", {{"weights", "3"}}, WeightScale::kAsGiven);
    add_test_file(file, {scratch_.write("test.txt", text), own}, {{"weights", "3"}});
    return file;
  }

  Scratch scratch_;
};

TEST_F(ParallelWeightScale, TheLargestThatRemainsBecomesOne) {
  const std::string rows = "10 2 2\n2 3 8\nx y 64\n3 3 99\n";
  const NetworkFile file = read(rows, {{"largest_component", "true"}});
  EXPECT_EQ(describe(file.network), "2-3 1, 2-10 0.25");
  EXPECT_EQ(file.largest_weight, 8);
  EXPECT_THAT(file.report.summary(), HasSubstr("weights from column 3, divided by the largest, 8"));
  EXPECT_EQ(describe(read(rows, {}, WeightScale::kAsGiven).network), "10-2 2, 2-3 8, x-y 64");
}

TEST_F(ParallelWeightScale, EqualWeightsGiveAnUnweightedGraph) {
  const NetworkFile file = read("a b 3\nb c 3\n");
  EXPECT_FALSE(file.network.graph.is_weighted());
  EXPECT_EQ(file.largest_weight, 3);
}

TEST_F(ParallelWeightScale, DeclinedWeightsAreNeitherReadNorOffered) {
  const NetworkFile file = read("a b 3\nb c 4\n", {{"weights", "false"}});
  EXPECT_EQ(describe(file.network), "a-b, b-c");
  EXPECT_EQ(file.largest_weight, 0);
  EXPECT_THAT(file.report.summary(), testing::EndsWith("ignored"));
}

TEST_F(ParallelWeightScale, TooWideARangeIsRefused) {
  EXPECT_EQ(read("a b 1e50\nb c 1e-49\n").largest_weight, 1e50);
  EXPECT_THAT(refusal_of([&] { read("a b 1e50\nb c 1e-51\n"); }),
              HasSubstr("between \"b\" and \"c\" has the weight 1e-51, which is more than 1e100"));
}

TEST_F(ParallelWeightScale, ALaterRowDoesNotRaiseATrainingEdge) {
  // The row of weight 0 names the node d early, but does not make an early edge of a and d.
  const NetworkFile file =
      read("a b 1 1\nb a 2 2\nb c 4 3\na d 0 1\na c 8 9\nc a 1 10\na b 64 10\na d 2 9\n",
           {{"weights", "3"}, {"time_column", "4"}, {"test_share", "0.5"}});
  EXPECT_EQ(describe(file.network), "a-b 0.5, a-c 1, a-d 0.5, b-c 1");
  EXPECT_EQ(describe(file.network.labels, file.test_set.edges), "a-c, a-d, b");
  EXPECT_EQ(file.largest_weight, 4);
}

TEST_F(ParallelWeightScale, ATestFileCannotChangeTheScaleOfTheTrainingFile) {
  for (const char* text :
       {"a b 64\na c 8\nb d 1\na x 64\n", "from to m n\na b 1 64\na c 1 8\nb d 1 1\na x 1 64\n"}) {
    const NetworkFile file = with_test_file(text);
    EXPECT_EQ(describe(file.network), "a-b 0.5, a-c 1, b-c 1, b-d 0.25, c-d 0.25");
    EXPECT_EQ(file.largest_weight, 4);
    EXPECT_THAT(file.report.summary(), HasSubstr("1 test edge cut to the training network's"));
  }
}

TEST_F(ParallelWeightScale, TestEdgesWithoutWeightsTakeTheLargest) {
  EXPECT_THAT(refusal_of([&] { with_test_file("a c\nb d\n"); }),
              HasSubstr(R"(test = { path = "...", weights = false })"));
  const NetworkFile file = with_test_file("a c\nb d\n", ReadSettings{{"weights", "false"}});
  EXPECT_EQ(describe(file.network), "a-b 0.5, a-c 1, b-c 1, b-d 1, c-d 0.25");
  EXPECT_THAT(file.report.summary(), HasSubstr("take the training network's largest, 4"));
}

TEST_F(ParallelWeightScale, ATestFileCannotHaveWeightsAlone) {
  NetworkFile file = read("a b\nb c\n", {{"weights", "false"}});
  const TestFile test{scratch_.write("test.txt", "a c 2\n"), ReadSettings{{"weights", "3"}}};
  EXPECT_THAT(refusal_of([&] { add_test_file(file, test, {}); }),
              HasSubstr("but the training file is not"));
}

}  // namespace
}  // namespace qlp::test
