#include "studies/probabilities/precision_summary.h"

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include <cmath>
#include <filesystem>
#include <vector>

#include "support/files.h"

namespace qlp::test {

TEST(BestTime, FollowsTheCasesThatTheAnalysisPackageFollows) {
  const auto cases = nlohmann::json::parse(
      read_file(std::filesystem::path(__FILE__).replace_filename("best_time_cases.json")));
  ASSERT_FALSE(cases.empty());
  for (const nlohmann::json& one : cases) {
    std::vector<double> precision;
    for (const nlohmann::json& value : one["precision"])
      precision.push_back(value.is_null() ? std::nan("") : value.get<double>());
    EXPECT_EQ(best_time(one["p_good"].get<std::vector<double>>(), precision),
              one["best"].get<std::size_t>())
        << one["case"];
  }
}

TEST(Finding, ADifferenceWithinItsErrorIsUnclear) {
  EXPECT_EQ(Finding::comparing("", 0.3, 0.2).answer, "higher");
  EXPECT_EQ(Finding::comparing("", 0.2, 0.3, 0.04).answer, "lower");
  EXPECT_EQ(Finding::comparing("", 0.2, 0.3, 0.06).answer, "unclear");
  EXPECT_EQ(Finding::comparing("", 0.2, 0.3, std::nan("")).answer, "unclear");
  EXPECT_EQ(Finding::comparing("", std::nan(""), 0.3).answer, "undefined");
}

}  // namespace qlp::test
