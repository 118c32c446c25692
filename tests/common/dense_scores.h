#pragma once

#include <vector>

#include "common/dense.h"
#include "methods/scores/score_list.h"

namespace qlp::test {

/// Settings for every score on this graph and its subgraphs.
ScoreSettings score_settings(const EdgeList& graph, const std::vector<double>& times);

/// Each variant of those scores by its definition, as the `Scorer` gives it: amplitudes as their
/// magnitudes, and ctqw as its square root.
std::vector<Dense> dense_scores(const EdgeList& graph, const ScoreSettings& settings);

}  // namespace qlp::test
