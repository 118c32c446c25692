#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "graph/splits/split.h"
#include "methods/scores/candidates.h"
#include "methods/scores/score.h"

namespace qlp {

/// A callback for the share of a long computation that is done, which is 0 while it is not known.
/// The callback may be empty.
using ProgressReport = std::function<void(double share)>;

/// Reports on a step that takes a computation from the share `first` to the share `last`.
inline ProgressReport part_of(const ProgressReport& report, double first, double last) {
  if (!report) return {};
  return [=](double share) { report(first + share * (last - first)); };
}

/// The tie rule of each variant of each score.
std::vector<TieRule> tie_rules(std::span<const SharedScore> scores);

/// How many columns of these scores are best computed together.
Node columns_per_batch(std::span<const SharedScore> scores);

/// Computes the scores of a graph's candidate pairs, one batch of columns at a time, so that the
/// N² scores are never in memory together. A pair is found in the column of its lower node, by the
/// rank that holds the row of its higher node.
///
/// Variants are numbered through all the scores. Values are finite, unsorted and not yet rounded.
class Scorer {
 public:
  using ValueVisitor =
      std::function<void(std::size_t variant, std::span<const double> values, std::int64_t weight)>;
  using ColumnVisitor =
      std::function<void(std::size_t variant, std::size_t column, std::span<const double> values)>;
  using PairVisitor = std::function<void(Node source, Node row, double value)>;

  /// Collective. `split` must outlive this object. For `planned_columns`, see `ScoreInput`.
  /// Without a `planned` strategy, each engine chooses its own for the training graph.
  Scorer(const SplitGraph& split, Scores scores, Node planned_columns = kMaxNodes,
         std::optional<Strategy> planned = {});

  const SplitGraph& split() const { return split_; }
  const std::vector<TieRule>& rules() const { return rules_; }
  /// The request to the engine of one of the scores, with its strategy, if the score has an engine.
  const std::optional<EngineUse>& engine_use(std::size_t score) const { return uses_[score]; }
  Engine& engine(std::size_t score) { return *engines_[score]; }

  /// This rank's share of `sources`, where the ranks of `team` take batches in turn.
  std::vector<Node> share_of(Comm team, std::span<const Node> sources) const;
  /// Calls `take` with each batch of `sources`, and reports the progress after each.
  void for_each_batch(std::span<const Node> sources, const ProgressReport& report,
                      const std::function<void(std::span<const Node> batch)>& take) const;

  /// Collective: audits each engine on the column of the largest hub. Throws `Error` if one fails.
  void audit_engines();

  /// Collective: each variant's values at the held-out edges, without those that count as zero.
  /// Amplitudes come as their magnitudes.
  std::vector<std::vector<double>> held_out_scores(std::span<const Node> sources);
  /// Collective: shows `visit` the values of the other candidate pairs. Zeros may be left out. A
  /// value counts `weight` times, which may be negative. The first of a class of twins stands for
  /// the whole class (see `SplitGraph::twin_counts`), and the others must not be among the sources.
  void stream_others(std::span<const Node> sources, const ValueVisitor& visit);
  /// Collective: the values of `held_out_scores` or of `stream_others`, as `kind` says, for one
  /// batch of sources and in the lower rows too. It ignores twins. `column` is an index into the
  /// batch.
  void stream_whole_columns(Candidates::Kind kind, std::span<const Node> batch,
                            const ColumnVisitor& visit);
  /// Collective: shows `visit` the other candidate pairs whose value is above both `threshold` and
  /// the noise. With `with_lower_rows`, a source's pairs with lower nodes are shown too.
  void stream_above(double threshold, std::span<const Node> sources, bool with_lower_rows,
                    const PairVisitor& visit);

  /// Collective: the value of each pair, candidate or not, as [variant][pair]. The pairs
  /// are ascending, and end in this rank's rows. A pair that starts at none of `sources` gets 0.
  std::vector<double> values_at(std::span<const Edge> pairs, std::span<const Node> sources,
                                const ProgressReport& report = {});

 private:
  using Kind = Candidates::Kind;

  // Calls `take(variant, column, values)`, where `column` is an index into the batch. `wishes` has
  // only the members that say which entries are wanted.
  void compute(std::span<const Node> batch, double threshold, const ColumnSink& wishes, auto take);
  // The same for every batch. A costly score computes only the pairs of this `kind`, if one is
  // given.
  template <typename Take>
  void stream(std::span<const Node> sources, double threshold, std::optional<Kind> kind,
              bool with_lower_rows, Take take);

  void stream_values(Kind kind, std::span<const Node> sources, bool with_lower_rows, auto visit);

  const SplitGraph& split_;
  Scores scores_;
  std::size_t batch_size_;
  std::vector<TieRule> rules_;
  // These three have an element for each score. The engine is null if the score uses none.
  std::vector<std::optional<EngineUse>> uses_;
  std::vector<std::unique_ptr<Engine>> engines_;
  std::vector<ScoreColumns> columns_;
  Candidates candidates_;
};

}  // namespace qlp
