#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "methods/ranking/estimation.h"
#include "plan/workspace.h"
#include "studies/ranking/ranking_results.h"

/// The ways to cut the ranking of one score into tasks, and what they share.
namespace qlp {

/// Which held-out edges are ranked: those of the fold, or those of its inner split. Task kinds are
/// made of these numbers.
enum class RankedEdges { kTest = 0, kInner = 2 };

/// A task's pass is its stage. Run folders store these numbers.
enum Pass { kCollect = 0, kCount = 1 };

/// The ranking of one split, by some scores.
struct SplitRanking {
  TieGroup candidates;
  EstimatedMetrics metrics;
};

/// The kind of a task is its way's `first_kind`, plus its `RankedEdges`, plus its `Pass` if the way
/// has two passes. Run folders store kinds, so they never change.
class RankingWay {
 public:
  RankingWay(int first_kind, int passes) : first_kind_(first_kind), passes_(passes) {}
  virtual ~RankingWay() = default;

  /// Whether this way makes tasks of this kind.
  bool owns(int kind) const {
    return first_kind_ <= kind && kind < first_kind_ + 4 && (kind - first_kind_) % 2 < passes_;
  }
  virtual std::vector<TaskSeries> cut(const InspectedNetwork& network,
                                      const Score& score) const = 0;
  /// As in `Study`.
  virtual Record run(const Task& task, Workspace& workspace) const = 0;
  virtual void check(const InspectedNetwork& network, const Task& task,
                     const Record& record) const = 0;
  /// Adds up the outcomes of one list on one split, for `scores_of` that list.
  virtual SplitRanking read(const InspectedNetwork& network, const Outcomes& outcomes,
                            const PlannedList& list, int split, RankedEdges edges) const = 0;

 protected:
  int kind_of(RankedEdges edges, Pass pass = kCollect) const {
    return first_kind_ + static_cast<int>(edges) + pass;
  }
  RankedEdges edges_of(const Task& task) const {
    return task.kind() < kind_of(RankedEdges::kInner) ? RankedEdges::kTest : RankedEdges::kInner;
  }

 private:
  int first_kind_;
  int passes_;
};

/// Whether the nodes are renumbered by `in_ranking_order`. Each rank then holds the whole graph.
enum class NodeOrder { kAsGiven, kForRanking };

/// Each pass of evaluation.h is cut into many tasks. They have the kinds 0 to 3, or 12 to 15 if the
/// nodes are renumbered.
const RankingWay& ranking_in_passes(NodeOrder order);
/// One task ranks a whole split, for a score with a parameter. The kinds are 4 and 6.
const RankingWay& ranking_in_one_task();
/// Each pass of estimation.h is cut into many tasks, with the kinds 8 to 11.
const RankingWay& ranking_from_sources();
/// For a network with given negatives. The kinds are 16 and 18.
const RankingWay& ranking_of_listed_pairs();

/// For `ranking_of_listed_pairs`: how many pairs are ranked, about how many columns they are in,
/// and about how many pairs one task takes at most.
ListedCounts listed_counts(const InspectedNetwork& network, RankedEdges edges);
Node listed_columns(const InspectedNetwork& network, RankedEdges edges);
constexpr double kListedPairsPerTask = 250'000;

/// A task's part of `all` the sources. The plan only estimated their number, so the task's range is
/// scaled to the true number.
inline std::span<const Node> planned_share(std::span<const Node> all, const Task& task) {
  const std::size_t planned = task.series->bounds.back();
  return {all.begin() + all.size() * task.range.begin / planned,
          all.begin() + all.size() * task.range.end / planned};
}

/// The scores of a list that rank these edges. Only scores with a parameter rank an inner split.
Scores scores_of(const InspectedNetwork& network, const TaskList& list, RankedEdges edges);

/// The mean number of held-out edges.
double held_out_edges(const InspectedNetwork& network, RankedEdges edges);

/// Collective: the split to rank, or nothing if that is the workspace's split as it is.
std::optional<SplitGraph> own_split(Workspace& workspace, RankedEdges edges, NodeOrder order);

/// The seconds for one column, where `entry_seconds` is the work on each of its entries.
double column_seconds(const Workload& workload, const Score& score, double entry_seconds);
/// The seconds to prepare a score, and to sort or store the scores of this many held-out edges.
double set_up_seconds(const InspectedNetwork& network, const Score& score, double held_out);

/// About how many held-out scores the first pass collects.
double collected_scores(const InspectedNetwork& network, RankedEdges edges);

inline double entry_seconds(Pass pass) {
  return pass == kCount ? machine::kTalliedScoreSeconds : machine::kPickedScoreSeconds;
}
/// The series that `cut(edges, pass)` gives for both passes over each split that the score ranks.
std::vector<TaskSeries> cut_each_pass(const Score& score, auto cut) {
  std::vector<TaskSeries> series;
  for (const Pass pass : {kCollect, kCount}) {
    series.push_back(cut(RankedEdges::kTest, pass));
    if (score.parameter()) series.push_back(cut(RankedEdges::kInner, pass));
  }
  return series;
}

/// A task's columns should be a multiple of this.
Node task_multiple(const Score& score);

/// What the tasks of one pass share. It is kept between tasks, since the second pass would
/// otherwise load every outcome of the first pass again for each task.
struct PassSetUp {
  /// Collective. The kind of a second pass must follow that of its first pass.
  PassSetUp(const Task& task, Workspace& workspace, RankedEdges edges, NodeOrder order);

  std::optional<SplitGraph> own;
  const SplitGraph& split;
  Scorer scorer;
  /// Only for the second pass.
  std::vector<Tally> tallies;
};

}  // namespace qlp
