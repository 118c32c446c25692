#include "methods/ranking/tally.h"

#include <limits>

namespace qlp {

Tally::Tally(TieRule rule, std::vector<double> held_out) : rule_(rule) {
  std::ranges::sort(held_out);
  for (const double score : held_out) {
    if (levels_.empty() || levels_.back() != rule(score)) {
      levels_.push_back(rule(score));
      held_out_.push_back(0);
    }
    ++held_out_.back();
  }
  counts_.resize(2 * levels_.size() + 1);

  // With most cells empty, most scores find their place with no search at all.
  if (!levels_.empty()) {
    const auto most_cells = std::min<std::int64_t>(32 * levels_.size(), 1 << 18);
    lowest_bits_ = std::bit_cast<std::int64_t>(levels_.front());
    const std::int64_t width = std::bit_cast<std::int64_t>(levels_.back()) - lowest_bits_;
    while (width >> shift_ >= most_cells) ++shift_;
    last_cell_ = (width >> shift_) + 1;
  }
  first_level_.resize(last_cell_ + 2);
  for (const double level : levels_) ++first_level_[cell_of(level) + 1];
  for (std::int64_t cell = 0; cell <= last_cell_; ++cell) {
    first_level_[cell + 1] += first_level_[cell];
  }
  levels_.push_back(std::numeric_limits<double>::infinity());
}

std::size_t Tally::cell_of(double level) const {
  const std::int64_t cell = (std::bit_cast<std::int64_t>(level) - lowest_bits_) >> shift_;
  return std::min(std::max<std::int64_t>(cell, 0), last_cell_);
}

void Tally::add(std::span<const SparseColumns::Entry> others) {
  const double* levels = levels_.data();
  for (const SparseColumns::Entry& entry : others) {
    const double level = rule_(entry.value);
    const std::uint32_t* cell = &first_level_[cell_of(level)];
    const double* place = levels + cell[0];
    if (*place < level) place = std::lower_bound(place + 1, levels + cell[1], level);
    ++counts_[2 * (place - levels) + (*place <= level ? 1 : 0)];
  }
}

std::vector<TieGroup> Tally::groups(TieGroup all) const {
  std::vector<TieGroup> groups;
  TieGroup at_zero = all;
  for (std::size_t slot = counts_.size(); slot-- > 0;) {
    groups.push_back({slot % 2 == 1 ? held_out_[slot / 2] : 0, counts_[slot]});
    at_zero.held_out -= groups.back().held_out;
    at_zero.others -= groups.back().others;
  }
  groups.push_back(at_zero);
  return groups;
}

}  // namespace qlp
