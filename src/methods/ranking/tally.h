#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/sparse_columns.h"
#include "methods/ranking/metrics.h"
#include "methods/ranking/score_levels.h"
#include "methods/scores/tie_rule.h"

namespace qlp {

/// Counts how many other pairs score below, at and above each distinct score of a held-out edge.
/// That is all the metrics need; it takes memory proportional to the held-out edges, and counts of
/// separate sets of pairs add up. Pairs that score zero are never shown: they are the remainder.
class Tally {
 public:
  /// Scores here and in `add` are beyond `rule.noise()` in magnitude, and in any order.
  Tally(TieRule rule, std::span<const double> held_out);

  /// Counts other pairs.
  void add(std::span<const SparseColumns::Entry> others);

  /// The other pairs in each slot of the positive scores, and then of the negative ones'
  /// magnitudes. For adding up tallies of the same held-out scores.
  std::vector<std::int64_t>& counts() { return counts_; }

  /// For `ranking_metrics`. `all` is the number of candidate pairs of each kind. Throws `Error` if
  /// more than that were counted.
  std::vector<TieGroup> groups(TieGroup all) const;

 private:
  TieRule rule_;
  ScoreLevels positive_;
  ScoreLevels negative_;
  std::vector<std::int64_t> counts_;
};

}  // namespace qlp
