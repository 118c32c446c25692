#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "graph/split.h"
#include "methods/scores/score_list.h"

namespace qlp {

/// One variant of a score, at the candidate pairs between a source and this rank's rows. The pairs
/// are in no order and not yet rounded, and those whose score counts as zero are left out.
struct ScoredColumn {
  /// Counts through the variants of all the scorer's scores.
  std::size_t variant;
  Node source;
  std::span<const SparseColumns::Entry> held_out;
  std::span<const SparseColumns::Entry> others;
};

/// Which of a source's candidate pairs are wanted.
struct PairFilter {
  /// Without them, a pair belongs to the column of its lower node alone.
  bool with_lower_rows = false;
  /// Only scores above this, which is 0 or more.
  std::optional<double> threshold;
};

/// The tie rule of each variant, score after score.
std::vector<TieRule> tie_rules(std::span<const SharedScore> scores);

/// How many columns of these scores are best computed together.
Node columns_per_batch(std::span<const SharedScore> scores);

/// Streams the scores of a graph's candidate pairs, a batch of columns at a time.
class Scorer {
 public:
  using Visitor = std::function<void(const ScoredColumn&)>;

  /// Collective. `split` must outlive this object.
  Scorer(const SplitGraph& split, std::vector<SharedScore> scores);

  const std::vector<TieRule>& rules() const { return rules_; }

  /// Collective: shows `visit` every variant of every source, once. Amplitudes are shown as their
  /// magnitudes.
  void stream(std::span<const Node> sources, const PairFilter& filter, const Visitor& visit);

 private:
  enum class Mark : std::uint8_t { kCandidate, kUseless, kHeldOut };
  class PairSorter;

  std::span<Mark> marks_of(std::size_t column);
  void set_marks(std::span<const MarkedRows> marked, Mark useless, Mark held_out);

  const SplitGraph& split_;
  std::vector<SharedScore> scores_;
  std::vector<ScoreColumns> columns_;
  std::vector<TieRule> rules_;
  std::size_t batch_size_;
  // For each column of the current batch, one for each local row.
  std::vector<Mark> marks_;
  std::vector<SparseColumns::Entry> held_out_entries_;
  std::vector<SparseColumns::Entry> other_entries_;
};

/// This rank's share of `sources`, in their order, where the ranks of `team` take batches in turn.
std::vector<Node> share_of_sources(Comm team, std::span<const Node> sources, Node batch_size);

}  // namespace qlp
