#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/sparse_columns.h"
#include "methods/ranking/metrics.h"
#include "methods/scores/tie_rule.h"

namespace qlp {

/// Counts how many other pairs score below, at and above each distinct score of a held-out edge.
/// That is all the metrics need; it takes memory proportional to the held-out edges, and counts of
/// separate sets of pairs add up. Pairs that score zero are never shown: they are the remainder.
class Tally {
 public:
  /// `held_out` has the scores above `rule.noise()`, in any order.
  Tally(TieRule rule, std::vector<double> held_out);

  /// Counts other pairs, whose scores are above `rule.noise()`.
  void add(std::span<const SparseColumns::Entry> others);

  /// From the bottom: the pairs below the first held-out score, those at it, those below the next,
  /// and so on. For adding up tallies of the same held-out scores.
  std::vector<std::int64_t>& counts() { return counts_; }

  /// For `ranking_metrics`. `all` is the number of missing pairs of each kind.
  std::vector<TieGroup> groups(TieGroup all) const;

 private:
  std::size_t cell_of(double level) const;

  TieRule rule_;
  // The distinct rounded scores, ascending, then infinity; and the held-out edges at each.
  std::vector<double> levels_;
  std::vector<std::int64_t> held_out_;
  std::vector<std::int64_t> counts_;
  // Cells are even on a logarithmic scale, being the leading bits of a score. For each, the first
  // level that is in it or above it.
  std::vector<std::uint32_t> first_level_;
  std::int64_t lowest_bits_ = 0;
  std::int64_t last_cell_ = 0;
  int shift_ = 0;
};

}  // namespace qlp
