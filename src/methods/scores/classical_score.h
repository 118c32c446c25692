#pragma once

#include <functional>
#include <span>

#include "graph/sparse_columns.h"

namespace qlp {

/// Collective: this rank's rows of a symmetric matrix of scores, at the columns `sources`. No score
/// is negative. Those that are not above `threshold`, which is 0 or more, may be left out.
using ScoreColumns = std::function<SparseColumns(std::span<const Node> sources, double threshold)>;

/// How far from its source a column has entries, from which its cost is estimated.
enum class Reach { kTwoSteps, kThreeSteps, kEverywhere };

struct ClassicalScore {
  /// In results.h5 and for `qlp predict --method`.
  const char* name;
  const char* description;
  Reach reach;
  /// Collective. The graph must outlive the result.
  ScoreColumns (*prepare)(const Graph& graph);
};

std::span<const ClassicalScore> classical_scores();

}  // namespace qlp
