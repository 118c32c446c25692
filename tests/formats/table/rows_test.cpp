// Which rows of an edge list are edges, and what their labels are.

#include <string>
#include <vector>

#include "formats/read_text.h"

namespace qlp::test {
namespace {

using testing::HasSubstr;

TEST(Where, KeepsTheRowsThatPass) {
  const std::string table =
      "from,to,combined score,kind\np,q,700,physical\nq,r,699.5,physical\nr,s,9e2,genetic or not\n"
      "s,t,,physical\n";
  const auto where = [&](const char* test, const char* expected) {
    return ReadCase{table, expected, {{"where", test}}};
  };
  expect_networks({
      where("combined_score >= 700", "p-q, r-s"),
      where("3>700", "r-s"),
      {"x,y,kind\np,q,good\nq,r,bad\n", "p-q", {{"where", "kind == good"}}},
      where("'combined score' <= 700.0", "p-q, q-r"),
      where("3 < 700", "q-r"),
      where("3 != 700", "q-r, r-s, s-t"),
      where("kind = 'genetic or not'", "r-s"),
      {"a b 2020-12-31\nb c 2021-01-01\n", "a-b", {{"where", "3 < 2021-01-01"}}},
      {"a b 1234567890123456789\nb c 1234567890123456790\n",
       "a-b",
       {{"where", "3 == 1234567890123456789"}}},
      where("Kind == \"physical\" AND 3 != ''", "p-q, q-r"),
  });
  expect_refusals({
      where("combined_scor > 1", "net.txt:1: .*The nearest is \"combined score\""),
      where("kind > 1", "net.txt:2: expected a number in column 4"),
      where("3 != 2021-01-01", "net.txt:2: expected a date in column 3"),
      where("9 != 1", "expected a column 9"),
      where("3 > 1000", "keeps none of the 4 rows"),
      where("kind < x", "where must be"),
      where("3 == 1 or 3 == 2", "where must be"),
      where("kind != a or b", "where must be"),
      {"from,to,label\na,b,1\nb,c,0\n", "--where '3 == 1'", {{"where", "1 != ''"}}},
      where("3 => 1", "where must be"),
      where("kind == 'x", "where must be"),
      {"1 2 3\n", "no header has the column \"w\"", {{"where", "w > 1"}}},
  });
  EXPECT_THAT(report_on(table, {{"where", "3 >= 700"}}).summary(),
              HasSubstr("dropped 2 of 4 rows"));
}

TEST(EdgeListLabels, EqualNumbersAreOneNodeInAFileOfWholeNumbers) {
  expect_networks({
      {"7,8.0\n8,1e+05\n100000,7.0\n", "7-8, 7-100000, 8-100000"},
      {"\"7\",\"8.0\"\n\"8\",\"9\"\n", "7-8, 8-9"},
      {"1 1.0\n1.0 1\n", "left:1-right:1", {{"bipartite", "true"}}},
      {"1 a\n1.0 b\n", "left:1-right:a, left:1-right:b", {{"bipartite", "true"}}},
      {"7.0 10.0\n", "10.0-7.0"},
      {"7 7.0\n7 7.5\n", "7-7.0, 7-7.5"},
      {"7 \"7.0\"\n", "7-7.0"},
  });
}

TEST(EdgeListLabels, MissingEndsAreDroppedAndCounted) {
  expect_networks({
      {"\"a\",\"b\"\n\"c\",NA\n\"b\",\"NA\"\n", "NA-b, a-b"},
      {"1 2\nNA 3\n2 4\n", "1-2, 2-4"},
      {"db:1\tdb:2\ndb:3\t-\n", "db:1-db:2"},
      {"1,2\n2.0,3\n3,<NA>\n", "1-2, 2-3"},
      {replace_all("DIP-1N\tDIP-2N...\nDIP-2N\t-...\n", "...",
                   replace_all(std::string(13, '-'), "-", "\t-\tx")),
       "DIP-1N-DIP-2N"},
      {"a b\nb NA\n", "NA-b, a-b"},
  });
  EXPECT_THAT(report_on("1 2\n2 3\n3 NA\n4 NA\n").summary(), HasSubstr("2 rows dropped"));
}

TEST(EdgeListLabels, LookAlikesStayApartWithANote) {
  std::vector<std::string> texts{"Brca1 x\nBRCA1 x\n"};
#ifdef QLP_HAS_UTF8PROC
  texts.insert(texts.end(), {"é x\ne\u0301 x\n", "Ａ1 x\nA1 x\n", "Ж x\nж x\n"});
#endif
  for (const std::string& text : texts) {
    EXPECT_EQ(parse_network(text, "net.txt", {}).edges.size(), 2);
    EXPECT_THAT(report_on(text).summary(), HasSubstr("1 label kept apart")) << text;
  }
  EXPECT_EQ(report_on("é e\ne x\n").summary(), "edge-list; space-separated");
}

TEST(Konect, ADynamicNetworkHasTheEdgesThatAreThereAtTheEnd) {
  const std::string rows = "1 2 +1 5\n2 1 -1 6\n2 3 -1 7\n2 3 +1 3\n3 4 1 1\n3 4 -1 2\n3 4 1 9\n";
  expect_networks({{"% sym dynamic\n" + rows, "3-4, 1, 2"},
                   {"% asym dynamic\n" + rows, "1-2, 3-4"},
                   {"% sym signed\n" + rows, "1-2, 2-3, 3-4"}});
  expect_refusals({{"% sym dynamic\n1 2 1\n2 3 7\n", "net.txt:3: expected \\+1 or -1"}});
}

}  // namespace
}  // namespace qlp::test
