#pragma once

#include <string>
#include <vector>

#include "methods/ranking/metrics.h"
#include "methods/scores/score_list.h"
#include "plan/study.h"

/// The group `ranking` in results.h5, and the table that sums it up.
namespace qlp {

/// None where the settings ask for no ranking.
std::vector<SharedScore> ranked_scores(const Settings& settings);

/// By fold and then by variant. `inner` is empty for a score without a parameter.
struct ScoreMetrics {
  std::vector<std::vector<Metrics>> test;
  std::vector<std::vector<Metrics>> inner;
};

void write_score(const h5::Group& ranking, const Score& score, const ScoreMetrics& metrics);

std::string ranking_caption();
std::vector<std::string> ranking_header();
/// None where the network has no ranking.
TableRows ranking_rows(const InspectedNetwork& network, const h5::Group& group);

}  // namespace qlp
