#pragma once

#include <span>
#include <vector>

#include "methods/ranking/top_pairs.h"

namespace qlp {

/// How many columns `score_pairs` computes, at most.
Node columns_for_pairs(std::span<const Edge> pairs, Node nodes);

/// Collective on `team`, each of whose ranks holds the whole graph and gets the whole answer.
///
/// The pairs in their order, with the scores of a scorer of one variant. An edge gets what the
/// formula gives it, and a node paired with itself gets NaN.
std::vector<Prediction> score_pairs(Comm team, Scorer& scorer, std::span<const Edge> pairs,
                                    const ProgressReport& report = {});

}  // namespace qlp
