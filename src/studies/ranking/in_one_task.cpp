// Where a tuned score ranks a whole split in a few seconds, one task does all of it. The inner
// split then takes a single stage. A rival's results keep only its tuned value, so its test edges
// wait for that stage, and are ranked at the tuned value alone.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "methods/ranking/tuning.h"
#include "studies/ranking/ranking_way.h"
#include "support/error.h"

namespace qlp {
namespace {

class RankingInOneTask : public RankingWay {
 public:
  RankingInOneTask() : RankingWay(/*first_kind=*/4, /*passes=*/1) {}

  std::vector<TaskSeries> cut(const InspectedNetwork& network, const Score& score) const override {
    std::vector<TaskSeries> series;
    for (const RankedEdges edges : {RankedEdges::kInner, RankedEdges::kTest}) {
      const bool is_tuned = edges == RankedEdges::kTest && keeps_only_tuned(score);
      // The plan cannot know the tuned value, and prices the middle one.
      const SharedScore priced =
          is_tuned ? at_one_value(network, score, score.parameter()->grid.size() / 2) : nullptr;
      series.push_back(
          {.kind = kind_of(edges),
           .stage = is_tuned ? 1 : 0,
           .splits = network.settings.test_splits(),
           .bounds = {0, network.facts.nodes},
           .fixed_seconds = set_up_seconds(network, score, held_out_edges(network, edges)),
           .seconds_each = column_seconds(network.workload(), is_tuned ? *priced : score,
                                          entry_seconds(kCount) / 2)});
    }
    return series;
  }

  Record run(const Task& task, Workspace& workspace) const override {
    const InspectedNetwork& network = workspace.config();
    SharedScore score = scores_of(network, *task.list, RankedEdges::kTest).front();
    Outcome outcome;
    if (task.stage() > 0) {
      workspace.group().agree([&] {
        const Outcomes earlier = workspace.earlier(task);
        outcome.only_value = best_of(earlier.load(*earlier.tasks.front()).as<Outcome>());
      });
      score = at_one_value(network, *score, outcome.only_value);
    }
    const SplitGraph split = *own_split(workspace, edges_of(task), NodeOrder::kForRanking);
    outcome.candidates = candidate_counts(split);
    outcome.metrics = evaluate_ranking(workspace.group(), split, {score}, {},
                                       task.list->engine_use.value_or(EngineUse{}).strategy);
    return Record::of(outcome);
  }

  void check(const InspectedNetwork& /*network*/, const Task& /*task*/,
             const Record& record) const override {
    const auto outcome = record.as<Outcome>();
    const bool is_defined = outcome.candidates.held_out > 0 && outcome.candidates.others > 0;
    for (const Metrics& metrics : outcome.metrics) {
      for (const MetricField& field : kMetricFields) {
        const double value = metrics.*field.value;
        if (is_defined && !(0 <= value && value <= 1 + 1e-9))
          throw Error("a ranking has the {} {}", field.name, value);
      }
    }
  }

  SplitRanking read(const InspectedNetwork& /*network*/, const Outcomes& outcomes,
                    const PlannedList& list, int split, RankedEdges edges) const override {
    const auto load = [&](RankedEdges which) {
      return outcomes.load(*outcomes.of(split, kind_of(which), &list).front()).as<Outcome>();
    };
    const Outcome outcome = load(edges);
    if (outcome.only_value == kEveryValue) return {outcome.candidates, {outcome.metrics}};

    const Outcome inner = load(RankedEdges::kInner);
    // After a part file was damaged, the inner split may have been ranked again on another
    // processor, whose rounding can favour another value.
    if (best_of(inner) != outcome.only_value)
      throw Error("the stored parts of a ranking do not fit together; run into a new folder");
    constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();
    std::vector<Metrics> metrics(inner.metrics.size(), {kUnknown, kUnknown, kUnknown, kUnknown});
    metrics[outcome.only_value] = outcome.metrics.front();
    return {outcome.candidates, {metrics}};
  }

 private:
  static constexpr std::int64_t kEveryValue = -1;

  struct Outcome {
    TieGroup candidates;
    std::vector<Metrics> metrics;
    // The place in the grid of the one value that was ranked.
    std::int64_t only_value = kEveryValue;

    void fields(auto visit) {
      visit("candidates", candidates);
      visit("metrics", metrics);
      visit("only_value", only_value);
    }
  };

  static bool keeps_only_tuned(const Score& score) {
    return score.is_rival() && score.methods().size() == 1;
  }
  static std::int64_t best_of(const Outcome& inner) {
    return static_cast<std::int64_t>(best_value(tuning_merits({inner.metrics})));
  }

  static SharedScore at_one_value(const InspectedNetwork& network, const Score& score,
                                  std::size_t place) {
    ScoreSettings settings = score_settings(network);
    settings.*score.parameter()->listed = {score.parameter()->grid.at(place)};
    return score_named(settings, score.name());
  }
};

}  // namespace

const RankingWay& ranking_in_one_task() {
  static const RankingInOneTask way;
  return way;
}

}  // namespace qlp
