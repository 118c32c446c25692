#include "methods/scores/candidates.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace qlp {

Candidates::Candidates(const SplitGraph& split, std::size_t batch_size)
    : split_(split),
      rows_(split.training.rows()),
      batch_size_(batch_size),
      first_rows_(batch_size),
      stretch_ends_(batch_size),
      marks_(batch_size * rows_.size()),
      picked_(rows_.size()) {
  for (Node node = 0; node < std::ssize(split.sides); ++node) {
    last_on_side_[split.sides[node]] = node;
    if (rows_.contains(node)) rows_on_side_[split.sides[node]].push_back(node - rows_.begin);
  }
}

// Only the rows that count need a mark. Labels mostly sort by side, which leaves few of those.
void Candidates::mark_own_side(std::size_t column) {
  const std::vector<Node>& own = rows_on_side_[split_.sides[sources_[column]]];
  std::vector<Node> useless;
  std::ranges::set_union(marked_[column].useless,
                         std::span(std::ranges::lower_bound(own, first_rows_[column]), own.end()),
                         std::back_inserter(useless));
  marked_[column].useless = std::move(useless);
}

void Candidates::set_marks(Mark useless, Mark held_out) {
  for (std::size_t column = 0; column < marked_.size(); ++column) {
    Mark* const marks = marks_.data() + column * rows_.size();
    for (const Node row : marked_[column].useless) marks[row] = useless;
    for (const Node row : marked_[column].held_out) marks[row] = held_out;
  }
}

void Candidates::start_batch(std::span<const Node> sources, bool with_lower_rows) {
  set_marks(Mark::kOther, Mark::kOther);
  sources_.assign(sources.begin(), sources.end());
  marked_ = split_.marked_rows(sources);
  for (std::size_t column = 0; column < sources.size(); ++column) {
    const Node first = first_rows_[column] =
        with_lower_rows ? 0 : std::clamp(sources[column] + 1 - rows_.begin, 0, rows_.size());
    if (!split_.sides.empty()) mark_own_side(column);
    std::vector<Node>& ends = stretch_ends_[column];
    ends.clear();
    std::ranges::merge(marked_[column].useless, marked_[column].held_out, std::back_inserter(ends));
    ends.erase(ends.begin(), std::ranges::lower_bound(ends, first));
    ends.push_back(rows_.size());
  }
  set_marks(Mark::kUseless, Mark::kHeldOut);
}

}  // namespace qlp
