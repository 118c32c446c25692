#include "studies/ranking/ranking_way.h"

#include "methods/ranking/ranking_order.h"
#include "methods/ranking/tuning.h"
#include "studies/ranking/ranking_records.h"

namespace qlp {

Scores scores_of(const InspectedNetwork& network, const TaskList& list, RankedEdges edges) {
  Scores scores;
  for (const std::string& subject : list.subjects) {
    const SharedScore score = score_named(score_settings(network), subject);
    if (edges == RankedEdges::kTest || score->parameter()) scores.push_back(score);
  }
  return scores;
}

double held_out_edges(const InspectedNetwork& network, RankedEdges edges) {
  const double test = network.held_out_edges();
  if (edges == RankedEdges::kTest) return test;
  if (network.facts.validation_edges > 0) return network.facts.validation_edges;
  return (network.facts.edges - test) / kInnerFolds;
}

std::optional<SplitGraph> own_split(Workspace& workspace, RankedEdges edges, NodeOrder order) {
  const Settings& settings = workspace.config().settings;
  const SplitGraph& outer = workspace.split();
  std::optional<SplitGraph> own;
  if (edges == RankedEdges::kInner) {
    const TestSet& given = workspace.file().test_set;
    own = given.validation.empty()
              ? inner_split(outer, settings.seed, settings.foldable(), given.latest_training)
              : outer.with_held_out(given.validation);
  }
  if (order == NodeOrder::kAsGiven) return own;
  const SplitGraph& split = own ? *own : outer;
  return in_ranking_order({split.training.gathered(), split.held_out.gathered(), split.sides});
}

double column_seconds(const Workload& workload, const Score& score, double entry_seconds) {
  const auto [cost, entries] = score.cost(workload);
  return cost.seconds + score.variants() * entry_seconds * entries;
}

// For a series, preparing includes bounding the spectrum.
double set_up_seconds(const InspectedNetwork& network, const Score& score, double held_out) {
  const double preparing =
      machine::series_set_up_seconds(1.0 * network.facts.nodes + network.facts.edges);
  return (score.parameter() ? preparing : preparing / 20) +
         machine::kStoredScoreSeconds * score.variants() * held_out;
}

// Draws favour the nodes of high degree, and each sees all its edges.
double collected_scores(const InspectedNetwork& network, RankedEdges edges) {
  const double all = held_out_edges(network, edges);
  if (!network.ranks_from_sources()) return all;
  const double drawn_degree =
      network.facts.mean_degree() / 2 + network.facts.two_step_paths / (4.0 * network.facts.edges);
  return network.ranked_columns() * drawn_degree * all / network.facts.edges;
}

Node task_multiple(const Score& score) {
  if (const auto use = score.engine_use()) return engine_type(use->engine.name).block_width;
  return score.parameter() ? columns_per_batch({}) : 1;
}

PassSetUp::PassSetUp(const Task& task, Workspace& workspace, RankedEdges edges, NodeOrder order)
    : own(own_split(workspace, edges, order)),
      split(own ? *own : workspace.split()),
      scorer(split, scores_of(workspace.config(), *task.list, edges),
             workspace.config().ranked_columns(),
             task.list->engine_use.value_or(EngineUse{}).strategy) {
  if (task.stage() == kCollect) return;
  workspace.group().agree([&] {
    const Outcomes earlier = workspace.earlier(task);
    const auto collected = earlier.of(task.split.index(), task.kind() - 1);
    tallies = make_tallies(scorer.rules(), HeldOutScores::joined(earlier, collected).by_variant);
  });
}

}  // namespace qlp
