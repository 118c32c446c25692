#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace qlp {

/// The distinct values, or levels, among some positive scores, and where any other score falls
/// among them. That is a slot: 0 is below the lowest level, 1 is at it, 2 is between it and the
/// next, and so on.
///
/// Finding a slot is the inner loop of ranking. The leading bits of a score index a table of cells,
/// which are even on a logarithmic scale. Most cells hold no level, so most scores need no search.
class ScoreLevels {
 public:
  explicit ScoreLevels(std::vector<double> scores);

  std::size_t slots() const { return 2 * sizes_.size() + 1; }
  /// How many of the given scores are in a slot.
  std::int64_t size_of(std::size_t slot) const { return slot % 2 == 1 ? sizes_[slot / 2] : 0; }

  std::size_t slot_of(double score) const {
    const std::uint32_t* cell = &first_level_[cell_of(score)];
    const double* levels = levels_.data();
    const double* place = levels + cell[0];
    if (*place < score) place = std::lower_bound(place + 1, levels + cell[1], score);
    return 2 * (place - levels) + (*place <= score ? 1 : 0);
  }

 private:
  std::size_t cell_of(double score) const {
    const std::int64_t cell = (std::bit_cast<std::int64_t>(score) - lowest_bits_) >> shift_;
    return std::min(std::max<std::int64_t>(cell, 0), last_cell_);
  }

  // Ascending, and then infinity.
  std::vector<double> levels_;
  std::vector<std::int64_t> sizes_;
  // For each cell, the first level that is in it or above it.
  std::vector<std::uint32_t> first_level_;
  std::int64_t lowest_bits_ = 0;
  std::int64_t last_cell_ = 0;
  int shift_ = 0;
};

}  // namespace qlp
