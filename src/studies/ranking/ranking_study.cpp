// Ranking metrics of each score on each test fold. A score with a parameter is also ranked on an
// inner split of the fold's training edges, which chooses the parameter. Each score has its own
// tasks, which are cut in one of the ways of ranking_way.h.

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <string>
#include <vector>

#include "methods/ranking/tuning.h"
#include "plan/cost_model.h"
#include "studies/ranking/ranking_way.h"
#include "studies/studies.h"
#include "support/error.h"

namespace qlp {
namespace {

class RankingStudy : public Study {
 public:
  std::string name() const override { return "ranking"; }

  std::vector<std::string> subjects(const InspectedNetwork& network) const override {
    std::vector<std::string> names;
    for (const SharedScore& score : ranked_scores(network)) names.push_back(score->name());
    return names;
  }

  Digest inputs(const InspectedNetwork& network, const std::string& subject) const override {
    const SharedScore score = score_named(score_settings(network), subject);
    std::vector<std::string> methods;
    for (const Score::Method& method : score->methods()) methods.push_back(method.name);
    const Digest of_score =
        digest_of(methods, score->parameter() ? score->parameter()->grid : std::vector<double>(),
                  score->engine_use() ? network.settings.engine.name : "");
    const Digest plain =
        with_hamiltonian(digest_of(of_score, kInnerFolds),
                         score->engine_use().value_or(EngineUse{}).engine.hamiltonian);
    // The inner split depends on the seed. A fold's digest has the seed, but a test set's does not.
    const bool has_more = network.facts.has_sides() || network.facts.has_test_set();
    const Digest exact =
        has_more ? digest_of(plain, network.facts.sides, network.settings.seed) : plain;
    // One task for a whole split keeps only four metrics, so its outcome cannot serve for any K.
    if (score->parameter() && !network.settings.k.empty()) return digest_of(exact, "in passes");
    return network.ranks_from_sources()
               ? digest_of(exact, network.ranked_columns(), network.settings.seed)
               : exact;
  }

  Work work(const InspectedNetwork& network, const std::string& subject) const override {
    const SharedScore score = score_named(score_settings(network), subject);
    const Workload workload = network.workload();
    const double scorer = (24.0 + 8 * score->variants()) * workload.local_rows();
    const double split =
        28.0 * workload.nodes + 5 * workload.local_entries() + 2 * workload.weight_bytes();
    const double splits =
        (score->parameter() ? split : 0) + (is_renumbered(network) ? 3 * split : 0);
    const Scores all = ranked_scores(network);
    Work work{.cut = best_way(network, *score).cut(network, *score),
              .task_bytes = score->cost(workload).cost.bytes + scorer + splits,
              .write_bytes = tally_bytes(network, *std::ranges::max(all, {}, &Score::variants))};
    work.task_bytes +=
        network.facts.has_negatives()
            ? 40 * most_listed_pairs(network) +
                  40 * score->variants() * std::min(most_listed_pairs(network), kListedPairsPerTask)
            : tally_bytes(network, *score);
    if (auto use = score->engine_use()) {
      use->engine.planned_sources = network.facts.has_negatives()
                                        ? listed_columns(network, RankedEdges::kTest)
                                        : network.ranked_columns();
      work.engine_use = network.with_strategy(*use);
    }
    return work;
  }

  Record run(const Task& task, Workspace& workspace) const override {
    workspace.drop_engine();
    return way_of(*task.list).run(task, workspace);
  }

  void check(const InspectedNetwork& network, const Task& task,
             const Record& record) const override {
    way_of(*task.list).check(network, task, record);
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    std::set<const PlannedList*> lists;
    for (const Task* task : outcomes.tasks) lists.insert(task->list);
    std::map<std::string, ScoreMetrics> by_score;
    // The average precision of a score that ties all pairs, in each fold.
    std::vector<double> chances(network.settings.folds);
    for (const PlannedList* list : lists) {
      for (const RankedEdges edges : {RankedEdges::kTest, RankedEdges::kInner}) {
        const Scores scores = scores_of(network, *list, edges);
        if (scores.empty()) continue;
        for (const int split : network.settings.test_splits().values()) {
          const auto [candidates, metrics] =
              way_of(*list).read(network, outcomes, *list, split, edges);
          if (edges == RankedEdges::kTest)
            chances[split] = 1.0 * candidates.held_out / candidates.size();
          std::size_t first = 0;
          for (const SharedScore& score : scores) {
            ScoreMetrics& found = by_score[score->name()];
            (edges == RankedEdges::kTest ? found.test : found.inner)
                .push_back(metrics.part(first, score->variants()));
            first += score->variants();
          }
        }
      }
    }
    const h5::Group ranking = group.create_group("ranking");
    ranking.set_text("candidates", network.facts.has_negatives() ? "listed"
                                   : network.facts.has_sides()   ? "across"
                                                                 : "all");
    if (network.facts.has_negatives()) {
      ranking.set_integer("listed_edges", network.facts.listed_test.edges);
      ranking.set_integer("negatives", network.facts.listed_test.negatives);
      ranking.set_integer("negatives_per_edge", network.facts.listed_test.per_edge);
    }
    const Settings& settings = network.settings;
    if (!settings.k.empty()) {
      ranking.set_text("tune_by", settings.tune_by);
      ranking.write("k", settings.k, {settings.k.size()}, "the K of precision_at and hits_at")
          .make_scale("k");
    }
    ranking.set_real("chance",
                     std::accumulate(chances.begin(), chances.end(), 0.0) / chances.size());
    if (network.ranks_from_sources())
      ranking.set_integer("sources", SourceSample::Shape(network.ranked_columns()).draws());
    for (const SharedScore& score : ranked_scores(network))
      write_score(ranking, *score, by_score.at(score->name()), settings.tune_by);
  }

  Summary summary(const InspectedNetwork& network, const h5::Group& group) const override {
    return ranking_summary(network, group);
  }
  Summary details(const InspectedNetwork& network, const h5::Group& group) const override {
    return top_metrics_table(network, group);
  }

 private:
  static bool is_renumbered(const InspectedNetwork& network) {
    return network.settings.ranks_per_matrix == 1 && !network.ranks_from_sources() &&
           !network.facts.has_negatives();
  }

  static const RankingWay& best_way(const InspectedNetwork& network, const Score& score) {
    if (network.facts.has_negatives()) return ranking_of_listed_pairs();
    if (network.ranks_from_sources()) return ranking_from_sources();
    if (!is_renumbered(network)) return ranking_in_passes(NodeOrder::kAsGiven);
    const double seconds =
        network.facts.nodes * column_seconds(network.workload(), score, entry_seconds(kCount) / 2);
    const bool fits_one_task =
        score.parameter() && network.settings.k.empty() && seconds <= Cut{}.most_seconds;
    return fits_one_task ? ranking_in_one_task() : ranking_in_passes(NodeOrder::kForRanking);
  }

  static const RankingWay& way_of(const TaskList& list) {
    for (const RankingWay* way :
         {&ranking_in_passes(NodeOrder::kAsGiven), &ranking_in_passes(NodeOrder::kForRanking),
          &ranking_in_one_task(), &ranking_from_sources(), &ranking_of_listed_pairs()}) {
      if (way->owns(list.series.front().kind)) return *way;
    }
    throw Error("a ranking has tasks of the unknown kind {}", list.series.front().kind);
  }

  static double most_listed_pairs(const InspectedNetwork& network) {
    return std::max(listed_counts(network, RankedEdges::kTest).pairs(),
                    listed_counts(network, RankedEdges::kInner).pairs());
  }

  // Listed pairs need no tally, but memory for all their scores. The jackknife holds the weights
  // and three sets of groups beside the tally.
  static double tally_bytes(const InspectedNetwork& network, const Score& score) {
    if (network.facts.has_negatives())
      return sizeof(double) * (score.variants() + 2.0) * most_listed_pairs(network);
    const double held_out = std::max(collected_scores(network, RankedEdges::kTest),
                                     collected_scores(network, RankedEdges::kInner));
    return score.variants() *
           ((network.ranks_from_sources() ? 210 : 90) * held_out + std::min(64 * held_out, 2e6));
  }
};

}  // namespace

const Study& ranking_study() {
  static const RankingStudy study;
  return study;
}

}  // namespace qlp
