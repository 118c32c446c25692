#pragma once

#include <string>
#include <vector>

#include "methods/ranking/metrics.h"
#include "methods/scores/score_list.h"
#include "plan/study.h"

/// The group `ranking` in results.h5.
namespace qlp {

/// None where the settings ask for no ranking.
std::vector<SharedScore> ranked_scores(const InspectedNetwork& network);

/// The group of a method's metrics by fold, which for a score with a parameter are the tuned ones.
std::string result_name(const Score& score, const Score::Method& method);

/// By fold and then by variant. `inner` is empty for a score without a parameter.
struct ScoreMetrics {
  std::vector<std::vector<Metrics>> test;
  std::vector<std::vector<Metrics>> inner;
};

void write_score(const h5::Group& ranking, const Score& score, const ScoreMetrics& metrics);

}  // namespace qlp
