#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/ranking/metrics.h"
#include "methods/ranking/score_levels.h"
#include "methods/scores/tie_rule.h"

namespace qlp {

/// Counts how many other pairs score below, at and above each distinct score of a held-out edge.
/// That is all the metrics need; it takes memory proportional to the held-out edges, and counts of
/// separate sets of pairs add up. Pairs that score zero are not counted: they are the remainder.
class Tally {
 public:
  /// The scores are as from `Scorer::held_out_scores`.
  Tally(TieRule rule, std::span<const double> held_out);

  /// Counts other pairs, by their finite scores.
  void add(std::span<const double> others);

  /// The other pairs in each slot of the positive scores, and then of the negative ones'
  /// magnitudes. For adding up tallies of the same held-out scores.
  std::span<std::int64_t> counts() { return std::span(counts_).subspan(kSpare); }

  /// For `ranking_metrics`. `all` is the number of candidate pairs of each kind. Throws `Error` if
  /// more than that were counted.
  std::vector<TieGroup> groups(TieGroup all) const;

 private:
  // Counts before the first slot, so that scores of zero need no branch.
  static constexpr std::size_t kSpare = -ScoreLevels::kZero;

  std::ptrdiff_t search(double score) const;

  TieRule rule_;
  ScoreLevels positive_;
  ScoreLevels negative_;
  std::vector<std::int64_t> counts_;
  std::vector<double> unsure_;
};

}  // namespace qlp
