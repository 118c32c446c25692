#include "methods/ranking/score_levels.h"

#include <limits>
#include <numeric>

namespace qlp {

ScoreLevels::ScoreLevels(std::vector<double> scores) {
  std::ranges::sort(scores);
  for (const double score : scores) {
    if (levels_.empty() || levels_.back() != score) {
      levels_.push_back(score);
      sizes_.push_back(0);
    }
    ++sizes_.back();
  }

  if (!levels_.empty()) {
    const auto most_cells = std::min<std::int64_t>(32 * levels_.size(), 1 << 18);
    lowest_bits_ = std::bit_cast<std::int64_t>(levels_.front());
    const std::int64_t width = std::bit_cast<std::int64_t>(levels_.back()) - lowest_bits_;
    while (width >> shift_ >= most_cells) ++shift_;
    last_cell_ = (width >> shift_) + 1;
  }
  first_level_.resize(last_cell_ + 2);
  for (const double level : levels_) ++first_level_[cell_of(level) + 1];
  std::partial_sum(first_level_.begin(), first_level_.end(), first_level_.begin());
  levels_.push_back(std::numeric_limits<double>::infinity());
}

}  // namespace qlp
