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

}  // namespace qlp::test
