#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "methods/ranking/metrics.h"
#include "methods/scores/tie_rule.h"
#include "support/mpi/comm.h"
#include "support/range.h"

namespace qlp {

/// Counts how many other pairs score below, at and above each *level*, which is a distinct rounded
/// score of a held-out edge. The metrics need nothing more. Memory is proportional to the held-out
/// edges, and the counts of separate sets of pairs add up. Pairs that score zero need not be shown
/// to the tally, since their number is found by subtraction.
///
/// This is the inner loop of ranking. The leading bits of a score index a table of *cells*, which
/// have equal widths on a logarithmic scale. Most cells hold no level, so their scores need
/// neither rounding nor a search.
class Tally {
 public:
  /// `held_out` is one variant's result from `Scorer::held_out_scores`.
  Tally(TieRule rule, std::span<const double> held_out);

  /// Counts other candidate pairs, given their scores, which must be finite. Each pair counts
  /// `weight` times.
  void add(std::span<const double> others, std::int64_t weight = 1);
  void clear() { std::ranges::fill(counts_, 0); }
  /// Collective: adds up the tallies of all ranks, which must have the same held-out scores.
  void sum_over(Comm comm) { comm.sum_each(counts_); }

  /// The count in each *slot* of the positive scores, and then of the magnitudes of negative
  /// scores. Slot 0 is below the lowest level, 1 is at that level, 2 is between it and the next,
  /// and so on. Run folders store this layout.
  std::vector<std::int64_t> stored_counts() const;
  /// Adds the `stored_counts` of another tally. False if it has other slots.
  bool add_stored(std::span<const std::int64_t> counts);

  /// The counts from the highest scores down. There are `all` pairs, and those that were not
  /// counted get the score zero. Throws `Error` if the tally has more pairs than `all`.
  std::vector<std::int64_t> ranked_counts(std::int64_t all) const { return ranked(counts_, all); }
  /// The input of `ranking_metrics`. `all` counts every candidate pair.
  std::vector<TieGroup> groups(TieGroup all) const;

 private:
  static constexpr std::size_t kChunk = 256;

  struct Cells {
    std::int32_t lowest_bits = 0;
    std::int32_t last = 0;
    int shift = 0;
    // Where the cells of negative scores start, or 0 if signs do not count.
    std::int32_t negative_offset = 0;

    std::int32_t of(double score) const;
  };

  std::uint64_t key_of(double score) const {
    return rule_.key(std::abs(score) > rule_.noise() ? score : 0);
  }
  void cut_into_cells(std::span<const double> held_out);
  std::int32_t search(double score, std::int32_t cell) const;
  void add_chunk(std::span<const double> scores, std::int64_t weight);
  std::vector<std::int64_t> ranked(std::span<const std::int64_t> by_place, std::int64_t all) const;

  TieRule rule_;
  // For each sign in turn, as `TieRule::key`s: zero, the levels ascending, and an infinite key.
  std::vector<std::uint64_t> levels_;
  // The place 2l is just below `levels_[l]`, and 2l + 1 is at it. These are each sign's slots.
  std::array<Range, 2> slots_;
  // By place: the held-out scores, and the other pairs.
  std::vector<std::int64_t> held_out_;
  std::vector<std::int64_t> counts_;
  Cells cells_;
  // An even element is the place of every score in its cell. An odd element calls for a search, and
  // is the place of the first level to try.
  std::vector<std::int32_t> places_;
};

}  // namespace qlp
