#include "methods/ranking/top_pairs.h"

#include <algorithm>
#include <span>
#include <utility>

namespace qlp {
namespace {

// The best of the pairs offered. Cutting twice as many back to the limit costs a constant a pair.
class Shortlist {
 public:
  Shortlist(TieRule rule, std::size_t limit) : order_{rule}, limit_(limit) {}

  /// A rounded score that at least `limit` pairs reach, or 0.
  double threshold() const { return threshold_; }

  void offer(const Prediction& candidate) {
    if (order_.rule(candidate.score) < threshold_) return;
    pairs_.push_back(candidate);
    if (pairs_.size() / 2 >= limit_) cut();
  }

  std::vector<Prediction> sorted() && {
    if (pairs_.size() > limit_) cut();
    std::ranges::sort(pairs_, order_);
    return std::move(pairs_);
  }

 private:
  struct Order {
    TieRule rule;
    bool operator()(const Prediction& a, const Prediction& b) const {
      return rule(a.score) != rule(b.score) ? a.score > b.score : a.pair < b.pair;
    }
  };

  void cut() {
    std::ranges::nth_element(pairs_, pairs_.begin() + (limit_ - 1), order_);
    pairs_.resize(limit_);
    threshold_ = order_.rule(pairs_.back().score);
  }

  Order order_;
  std::size_t limit_;
  double threshold_ = 0;
  std::vector<Prediction> pairs_;
};

std::vector<Prediction> best_of_columns(Scorer& scorer, std::span<const Node> sources,
                                        bool with_lower_rows, std::int64_t count,
                                        const ProgressReport& report) {
  const std::size_t batch = columns_per_batch(scorer.scores());
  Shortlist shortlist(scorer.rules().front(), count);
  for (std::size_t first = 0; first < sources.size(); first += batch) {
    // Ties go to the earlier pair and sources ascend, so a new pair must beat the threshold.
    scorer.stream_above(shortlist.threshold(),
                        sources.subspan(first, std::min(batch, sources.size() - first)),
                        with_lower_rows, [&](Node source, Node row, double value) {
                          shortlist.offer({{source, row}, value});
                        });
    if (report) report(static_cast<double>(first) / sources.size());
  }
  return std::move(shortlist).sorted();
}

}  // namespace

std::vector<Prediction> top_pairs(Comm team, Scorer& scorer, std::int64_t count,
                                  std::optional<Node> node, const ProgressReport& report) {
  const std::vector<Node> sources =
      share_of_sources(team, node ? std::vector{*node} : scorer.split().training.rows().values(),
                       columns_per_batch(scorer.scores()));
  std::vector<Prediction> own;
  team.agree([&] { own = best_of_columns(scorer, sources, node.has_value(), count, report); });

  // One rank's list at a time, so that memory does not grow with the team.
  const TieRule rule = scorer.rules().front();
  Shortlist shortlist(rule, count);
  for (int rank = 0; rank < team.size(); ++rank) {
    std::vector<Prediction> list;
    if (rank == team.rank()) list.swap(own);
    team.broadcast(list, rank);
    for (const Prediction& candidate : list) shortlist.offer(candidate);
  }

  std::vector<Prediction> best = std::move(shortlist).sorted();
  for (std::size_t i = 1; i < best.size(); ++i) {
    if (rule(best[i].score) == rule(best[i - 1].score)) best[i].score = best[i - 1].score;
  }
  if (scorer.scores().front()->gives_amplitudes()) {
    for (Prediction& prediction : best) prediction.score *= prediction.score;
  }
  return best;
}

}  // namespace qlp
