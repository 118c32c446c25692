#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "graph/graph.h"
#include "methods/scores/tie_rule.h"
#include "methods/search/recovery.h"

namespace qlp {

struct Prediction {
  Edge pair;
  /// In a finished list, an amplitude has been squared.
  double score = 0;
};

/// Keeps the best `limit` pairs that it is offered. Among tied pairs, the lower in canonical order
/// is the better. The list grows to twice the limit and is then cut back, which takes constant time
/// for each pair on average.
class Shortlist {
 public:
  /// The memory for each pair of the limit, in the lists of one rank together.
  static constexpr double kBytesPerPair = 6 * sizeof(Prediction);

  /// If there is a `tally`, `finished` adds the list to it. The search must then offer every pair
  /// above `least_to_enter` exactly once, since all pairs that tie for the last place share credit.
  Shortlist(TieRule rule, std::int64_t limit, HitTally* tally = nullptr)
      : rule_(rule), limit_(limit), tally_(tally) {}

  std::int64_t limit() const { return static_cast<std::int64_t>(limit_); }
  /// A rounded score that at least `limit` pairs reach, or 0.
  double threshold() const { return last_ ? rule_(last_->score) : 0; }
  /// No pair can enter the list, not even by a tie, unless its unrounded score is above this.
  double least_to_enter() const { return rule_.below(threshold()); }

  void offer(const Prediction& candidate) {
    if (last_ && !is_better(candidate, *last_)) return leave_out(candidate);
    pairs_.push_back(candidate);
    if (pairs_.size() / 2 >= limit_) cut();
  }

  /// An empty list for one rank's next finds. It refuses what this list would refuse.
  Shortlist for_new_pairs() const;
  /// Collective: offers this list the finds of all ranks. It must be the same on all of them.
  void absorb(Comm team, Shortlist found);

  /// The pairs, best first. Tied pairs get the score of the first, and amplitudes are squared.
  std::vector<Prediction> finished() &&;

 private:
  // Some pairs of equal score: their number, and the hidden edges among them.
  struct Tie {
    std::int64_t pairs = 0;
    std::vector<Edge> hidden;
  };

  bool is_better(const Prediction& a, const Prediction& b) const {
    return rule_(a.score) != rule_(b.score) ? a.score > b.score : a.pair < b.pair;
  }
  bool ties_with_last(const Prediction& candidate) const {
    return last_ && rule_(candidate.score) == threshold();
  }
  void leave_out(const Prediction& candidate) {
    if (tally_ != nullptr && ties_with_last(candidate)) count_in(left_out_, candidate.pair);
  }
  void count_in(Tie& tie, Edge pair) const;
  void cut();
  void add_to_tally() const;

  TieRule rule_;
  std::size_t limit_;
  HitTally* tally_;
  // The worst pair that the latest cut has kept.
  std::optional<Prediction> last_;
  std::vector<Prediction> pairs_;
  // For a tally: the pairs that tie with `last_`, and were refused or cut.
  Tie left_out_;
};

}  // namespace qlp
