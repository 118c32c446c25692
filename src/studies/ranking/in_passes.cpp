// The two passes of evaluation.h, each cut into tasks by columns.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "plan/cost_model.h"
#include "studies/ranking/ranking_records.h"
#include "studies/ranking/ranking_way.h"

namespace qlp {
namespace {

class RankingInPasses : public RankingWay {
 public:
  explicit RankingInPasses(NodeOrder order)
      : RankingWay(/*first_kind=*/order == NodeOrder::kAsGiven ? 0 : 12, /*passes=*/2),
        order_(order) {}

  std::vector<TaskSeries> cut(const InspectedNetwork& network, const Score& score) const override {
    return cut_each_pass(
        score, [&](RankedEdges edges, Pass pass) { return cut_pass(network, score, edges, pass); });
  }

  Record run(const Task& task, Workspace& workspace) const override {
    PassSetUp& set_up = workspace.kept_for(
        task, [&] { return PassSetUp(task, workspace, edges_of(task), order_); });
    const SplitGraph& split = set_up.split;

    // A list may be resumed with another `ranks_per_matrix`. If each rank then has the whole graph,
    // the ranks divide the columns.
    const Comm team = order_ == NodeOrder::kAsGiven ? Comm::self() : workspace.group();

    if (task.stage() == kCollect) {
      const std::vector<Node> all = held_out_sources(split.held_out);
      HeldOutScores found{
          candidate_counts(split),
          set_up.scorer.held_out_scores(set_up.scorer.share_of(team, planned_share(all, task)))};
      for (std::vector<double>& scores : found.by_variant)
        scores = workspace.group().concatenate(std::move(scores));
      return found.to_record();
    }
    for (Tally& tally : set_up.tallies) tally.clear();
    tally_others(set_up.scorer, set_up.scorer.share_of(team, tallied_sources(split, task.range)),
                 set_up.tallies);
    return tally_record(workspace.group(), set_up.tallies);
  }

  void check(const InspectedNetwork& network, const Task& task,
             const Record& record) const override {
    if (task.stage() == kCollect) return HeldOutScores::from_record(record).check();
    // The last column of the range may stand for any number of twins.
    const std::int64_t rows = network.facts.nodes - 1 - task.range.begin;
    check_tally_record(
        record, order_ == NodeOrder::kAsGiven ? task.range.size() * rows : rows * (rows + 1) / 2);
  }

  SplitRanking read(const InspectedNetwork& network, const Outcomes& outcomes,
                    const PlannedList& list, int split, RankedEdges edges) const override {
    HeldOutScores held_out =
        HeldOutScores::joined(outcomes, outcomes.of(split, kind_of(edges, kCollect), &list));
    std::vector<Tally> tallies =
        make_tallies(tie_rules(scores_of(network, list, edges)), std::move(held_out.by_variant));
    for (const Task* task : outcomes.of(split, kind_of(edges, kCount), &list))
      add_tally_record(outcomes.load(*task), tallies);
    return {held_out.candidates, exact_metrics(tallies, held_out.candidates, network.settings.k)};
  }

 private:
  TaskSeries cut_pass(const InspectedNetwork& network, const Score& score, RankedEdges edges,
                      Pass pass) const {
    const double nodes = network.facts.nodes;
    const double held_out = held_out_edges(network, edges);
    // The first pass needs only the columns with a held-out edge, whose number is estimated here.
    const Node columns = pass == kCount
                             ? network.facts.nodes
                             : 1 + static_cast<Node>(nodes * held_out / (nodes + held_out));
    const double each = column_seconds(network.workload(), score, entry_seconds(pass) / 2);
    const double set_up = set_up_seconds(network, score, held_out);

    // Any task may have to pay for the set-up, so a task should take many times as long.
    const int tasks = static_cast<int>(std::clamp(columns * each / (20 * set_up), 1.0, 32.0));
    std::vector<Node> bounds = cut_range(columns, each, {task_multiple(score), tasks});
    const auto last_start = bounds.end() - 2;
    if (columns - *last_start < bounds[1] / 4) bounds.erase(last_start);
    return {.kind = kind_of(edges, pass),
            .stage = pass,
            .splits = network.settings.test_splits(),
            .bounds = std::move(bounds),
            .fixed_seconds = set_up,
            .seconds_each = each};
  }

  NodeOrder order_;
};

}  // namespace

const RankingWay& ranking_in_passes(NodeOrder order) {
  static const RankingInPasses as_given(NodeOrder::kAsGiven);
  static const RankingInPasses renumbered(NodeOrder::kForRanking);
  return order == NodeOrder::kAsGiven ? as_given : renumbered;
}

}  // namespace qlp
