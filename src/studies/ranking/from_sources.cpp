// The two passes of estimation.h. A task's range counts draws, and lies within one replicate.

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "plan/cost_model.h"
#include "studies/ranking/ranking_records.h"
#include "studies/ranking/ranking_way.h"

namespace qlp {
namespace {

class RankingFromSources : public RankingWay {
 public:
  RankingFromSources() : RankingWay(/*first_kind=*/8, /*passes=*/2) {}

  std::vector<TaskSeries> cut(const InspectedNetwork& network, const Score& score) const override {
    return cut_each_pass(
        score, [&](RankedEdges edges, Pass pass) { return cut_pass(network, score, edges, pass); });
  }

  Record run(const Task& task, Workspace& workspace) const override {
    SetUp& set_up =
        workspace.kept_for(task, [&] { return SetUp(task, workspace, edges_of(task)); });
    const std::vector<Node> draws = task.range.values();
    if (task.stage() == kCollect)
      return sampled_record(candidate_counts(set_up.split),
                            sample_held_out(set_up.scorer, set_up.sample, draws));
    for (Tally& tally : set_up.tallies) tally.clear();
    tally_sampled_others(set_up.scorer, set_up.sample, draws, set_up.tallies);
    return tally_record(workspace.group(), set_up.tallies);
  }

  // The weights of a replicate add up to N, and no column has more than N - 1 pairs.
  void check(const InspectedNetwork& network, const Task& task,
             const Record& record) const override {
    if (task.stage() == kCollect) return HeldOutScores::from_record(record).check(/*repeats=*/2);
    check_tally_record(record, std::int64_t{network.facts.nodes} * (network.facts.nodes - 1));
  }

  SplitRanking read(const InspectedNetwork& network, const Outcomes& outcomes,
                    const PlannedList& list, int split, RankedEdges edges) const override {
    const std::vector<const Task*> collecting = outcomes.of(split, kind_of(edges, kCollect), &list);
    const std::vector<const Task*> counting = outcomes.of(split, kind_of(edges, kCount), &list);
    HeldOutScores all = HeldOutScores::joined(outcomes, collecting);
    std::vector<Tally> tallies =
        make_tallies(tie_rules(scores_of(network, list, edges)), std::move(all.by_variant));
    const SourceSample::Shape shape(network.ranked_columns());
    const auto groups_of = [&](int replicate) {
      const auto is_own = [&](const Task* task) {
        return task->range.begin / shape.strata == replicate;
      };
      SampledHeldOut held_out;
      for (const Task* task : collecting) {
        if (is_own(task)) held_out.append(sampled_held_out(outcomes.load(*task)));
      }
      for (const Task* task : counting) {
        if (is_own(task)) add_tally_record(outcomes.load(*task), tallies);
      }
      return sampled_groups(held_out, tallies);
    };
    return {all.candidates, jackknife_metrics(shape.replicates, groups_of)};
  }

 private:
  // All scores get the same sample, so that their differences have less noise.
  struct SetUp : PassSetUp {
    SetUp(const Task& task, Workspace& workspace, RankedEdges edges)
        : PassSetUp(task, workspace, edges, NodeOrder::kAsGiven),
          sample(split.training, workspace.config().ranked_columns(),
                 digest_of(workspace.config().settings.seed, split.training.digest(),
                           "ranked sources")) {}

    SourceSample sample;
  };

  TaskSeries cut_pass(const InspectedNetwork& network, const Score& score, RankedEdges edges,
                      Pass pass) const {
    const SourceSample::Shape shape(network.ranked_columns());
    // A draw has more edges than the average node, so most draws need a walk in the first pass too.
    const double each = column_seconds(network.workload(), score, entry_seconds(pass));
    const std::vector<Node> within = cut_range(shape.strata, each, {task_multiple(score), 1});
    std::vector<Node> bounds{0};
    for (int replicate = 0; replicate < shape.replicates; ++replicate) {
      for (const Node end : std::span(within).subspan(1))
        bounds.push_back(replicate * shape.strata + end);
    }
    // Consecutive tasks share their set-up.
    const double set_up = set_up_seconds(network, score, collected_scores(network, edges));
    return {.kind = kind_of(edges, pass),
            .stage = pass,
            .splits = network.settings.test_splits(),
            .bounds = std::move(bounds),
            .fixed_seconds = set_up / shape.replicates,
            .seconds_each = each};
  }
};

}  // namespace

const RankingWay& ranking_from_sources() {
  static const RankingFromSources way;
  return way;
}

}  // namespace qlp
