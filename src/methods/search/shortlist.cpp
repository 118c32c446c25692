#include "methods/search/shortlist.h"

#include <algorithm>
#include <utility>

namespace qlp {

void Shortlist::count_in(Tie& tie, Edge pair) const {
  ++tie.pairs;
  if (tally_->hidden.has_edge(pair.first, pair.second)) tie.hidden.push_back(lower_first(pair));
}

void Shortlist::cut() {
  if (pairs_.size() < limit_) return;
  std::ranges::nth_element(pairs_, pairs_.begin() + (limit_ - 1),
                           [this](const auto& a, const auto& b) { return is_better(a, b); });
  if (!ties_with_last(pairs_[limit_ - 1])) left_out_ = {};
  last_ = pairs_[limit_ - 1];
  for (std::size_t i = limit_; i < pairs_.size(); ++i) leave_out(pairs_[i]);
  pairs_.resize(limit_);
}

Shortlist Shortlist::for_new_pairs() const {
  Shortlist empty(rule_, limit(), tally_);
  empty.last_ = last_;
  return empty;
}

// The ranks send their lists one at a time, so that memory does not grow with the team.
void Shortlist::absorb(Comm team, Shortlist found) {
  found.cut();
  for (int rank = 0; rank < team.size(); ++rank) {
    std::vector<Prediction> list;
    if (rank == team.rank()) list.swap(found.pairs_);
    team.broadcast(list, rank);
    for (const Prediction& candidate : list) offer(candidate);
  }
  cut();
  if (tally_ == nullptr) return;
  if (found.threshold() != threshold()) found.left_out_ = {};
  left_out_.pairs += team.sum(found.left_out_.pairs);
  for (const Edge edge : team.concatenate(std::move(found.left_out_.hidden)))
    left_out_.hidden.push_back(edge);
}

void Shortlist::add_to_tally() const {
  Tie above;
  Tie last = left_out_;
  for (const Prediction& one : pairs_) count_in(ties_with_last(one) ? last : above, one.pair);
  tally_->listed += std::ssize(pairs_);
  for (const Edge edge : above.hidden) tally_->hits.push_back({edge, 1});
  for (const Edge edge : last.hidden)
    tally_->hits.push_back({edge, 1.0 * (last.pairs - left_out_.pairs) / last.pairs});
}

std::vector<Prediction> Shortlist::finished() && {
  cut();
  if (tally_ != nullptr) add_to_tally();
  std::ranges::sort(pairs_, [this](const auto& a, const auto& b) { return is_better(a, b); });
  for (std::size_t i = 1; i < pairs_.size(); ++i) {
    if (rule_(pairs_[i].score) == rule_(pairs_[i - 1].score)) pairs_[i].score = pairs_[i - 1].score;
  }
  if (rule_.ranks_magnitudes()) {
    for (Prediction& prediction : pairs_) prediction.score *= prediction.score;
  }
  return std::move(pairs_);
}

}  // namespace qlp
