// With given negatives, only the listed pairs are scored. A task's range counts their columns, and
// its outcome has the pairs' rounded scores. So no other K or metric needs a task of its own.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "methods/ranking/listed_ranking.h"
#include "methods/ranking/tuning.h"
#include "plan/cost_model.h"
#include "studies/ranking/ranking_way.h"
#include "support/error.h"

namespace qlp {
namespace {

class RankingOfListedPairs : public RankingWay {
 public:
  RankingOfListedPairs() : RankingWay(/*first_kind=*/16, /*passes=*/1) {}

  std::vector<TaskSeries> cut(const InspectedNetwork& network, const Score& score) const override {
    std::vector series{cut_pairs(network, score, RankedEdges::kTest)};
    if (score.parameter()) series.push_back(cut_pairs(network, score, RankedEdges::kInner));
    return series;
  }

  Record run(const Task& task, Workspace& workspace) const override {
    SetUp& set_up =
        workspace.kept_for(task, [&] { return SetUp(task, workspace, edges_of(task)); });
    const auto sources = planned_share(set_up.columns.sources(), task);
    return Record::of(
        Outcome{set_up.columns.score(set_up.scorer, sources), set_up.listed.counts()});
  }

  void check(const InspectedNetwork& /*network*/, const Task& /*task*/,
             const Record& record) const override {
    if (!std::ranges::all_of(record.as<Outcome>().values,
                             [](double x) { return std::isfinite(x); }))
      throw Error("the score of a listed pair is not finite");
  }

  SplitRanking read(const InspectedNetwork& network, const Outcomes& outcomes,
                    const PlannedList& list, int split, RankedEdges edges) const override {
    const std::size_t variants = tie_rules(scores_of(network, list, edges)).size();
    std::vector<double> scores;
    ListedCounts counts;
    for (const Task* task : outcomes.of(split, kind_of(edges), &list)) {
      const auto part = outcomes.load(*task).as<Outcome>();
      counts = part.counts;
      scores.resize(variants * counts.pairs(), NAN);
      for (std::size_t i = 0; i < part.values.size(); ++i) {
        const std::size_t variant = i / part.places.size();
        scores.at(variant * counts.pairs() + part.places[i % part.places.size()]) = part.values[i];
      }
    }
    if (std::ranges::any_of(scores, [](double score) { return std::isnan(score); }))
      throw Error("the tasks of {} do not cover each listed pair", network.name);
    SplitRanking ranking{{counts.edges, counts.negatives}};
    for (std::size_t variant = 0; variant < variants; ++variant) {
      auto [metrics, top] =
          listed_metrics(std::span(scores).subspan(variant * counts.pairs(), counts.pairs()),
                         counts, network.settings.k);
      ranking.metrics.values.push_back(metrics);
      ranking.metrics.top.push_back(std::move(top));
    }
    return ranking;
  }

 private:
  struct Outcome : PairsByColumn::Scored {
    ListedCounts counts;

    void fields(auto visit) {
      visit("places", places);
      visit("values", values);
      visit("counts", counts);
    }
  };

  struct SetUp {
    SetUp(const Task& task, Workspace& workspace, RankedEdges edges)
        : inner(edges == RankedEdges::kTest
                    ? std::nullopt
                    : std::optional(listed_for_tuning(workspace.split(), workspace.file().test_set,
                                                      workspace.config().settings.seed))),
          listed(inner ? inner->second : workspace.file().test_set.listed_test),
          columns(listed, workspace.config().facts.nodes),
          scorer(inner ? inner->first : workspace.split(),
                 scores_of(workspace.config(), *task.list, edges),
                 static_cast<Node>(columns.sources().size()),
                 task.list->engine_use.value_or(EngineUse{}).strategy) {}

    std::optional<std::pair<SplitGraph, ListedPairs>> inner;
    const ListedPairs& listed;
    PairsByColumn columns;
    Scorer scorer;
  };

  TaskSeries cut_pairs(const InspectedNetwork& network, const Score& score,
                       RankedEdges edges) const {
    const Node columns = listed_columns(network, edges);
    const double pairs = listed_counts(network, edges).pairs();
    const double each = column_seconds(network.workload(), score, entry_seconds(kCollect)) +
                        machine::kStoredScoreSeconds * score.variants() * pairs / columns;
    const auto longest =
        static_cast<Node>(std::min(columns * kListedPairsPerTask / pairs, 1.0 * kMaxNodes)) + 1;
    return {.kind = kind_of(edges),
            .splits = network.settings.test_splits(),
            .bounds = cut_range(columns, each,
                                {.multiple = task_multiple(score), .tasks = 4, .longest = longest}),
            .fixed_seconds = set_up_seconds(network, score, 0),
            .seconds_each = each};
  }
};

}  // namespace

ListedCounts listed_counts(const InspectedNetwork& network, RankedEdges edges) {
  const NetworkFacts& facts = network.facts;
  return edges == RankedEdges::kTest
             ? facts.listed_test
             : counts_for_tuning(facts.listed_test, facts.listed_validation);
}

// An edge's own negatives are in the columns of its two ends. Pairs often share a node.
Node listed_columns(const InspectedNetwork& network, RankedEdges edges) {
  const ListedCounts counts = listed_counts(network, edges);
  const double ends = counts.edges + (counts.per_edge > 0 ? counts.edges : counts.negatives);
  return 1 + static_cast<Node>(network.facts.nodes * ends / (network.facts.nodes + ends));
}

const RankingWay& ranking_of_listed_pairs() {
  static const RankingOfListedPairs way;
  return way;
}

}  // namespace qlp
