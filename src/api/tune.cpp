#include "api/tune.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "graph/hamiltonian.h"
#include "methods/ranking/estimation.h"
#include "methods/ranking/ranking_order.h"
#include "methods/ranking/tuning.h"
#include "methods/scores/score_list.h"
#include "support/lists.h"

namespace qlp {
namespace {

// docs/performance.md says how well a sample of this size chooses. Estimating from a sample takes
// two passes, so it would save too little on a small network.
constexpr Node kTuningSources = 1024;
constexpr Node kMostNodesTunedExactly = 8 * kTuningSources;

ScoreSettings settings_for(const Graph& graph, const ScoreOptions& options) {
  ScoreSettings settings{.engine = options.engine,
                         .hamiltonian = options.hamiltonian,
                         .mean_degree = 2.0 * graph.edge_count() / graph.node_count(),
                         .mean_square_weight = mean_square_weight(graph)};
  const SharedScore score = score_for_method(options.method, settings);
  if (score->needs_largest_eigenvalue()) settings.largest_eigenvalue = largest_eigenvalue(graph);
  if (const std::optional<Score::Parameter>& parameter = score->parameter()) {
    settings.*parameter->listed = options.grid.value_or(parameter->untuned);
    sort_distinct(settings.*parameter->listed);
  }
  return settings;
}

void explain_choice(const Score::Parameter& parameter, const std::vector<double>& merits,
                    const SplitGraph& inner, std::optional<std::int64_t> top,
                    const Listener& listener) {
  const std::string chose =
      fmt::format("chose {} = {}", parameter.name, parameter.grid[best_value(merits)]);
  const GridPlace place = place_of_best(merits);
  if (place == GridPlace::kUntuned)
    return listener.note(chose + ": there is no edge to tune it on");

  std::vector<std::string> findings(merits.size());
  for (std::size_t k = 0; k < merits.size(); ++k)
    findings[k] = fmt::format("{:.4g} at {}", merits[k], parameter.grid[k]);
  const std::int64_t held_out = inner.held_out.edge_count();
  listener.note(fmt::format("{} by {} on {} of the {} edges: {}", chose,
                            top ? fmt::format("precision at {}", *top) : "average precision",
                            held_out, held_out + inner.training.edge_count(),
                            fmt::join(findings, ", ")));
  if (place == GridPlace::kInside) return;
  listener.note(
      fmt::format("that is the {} end of the grid, so a better value may lie beyond; see {}",
                  place == GridPlace::kLowest ? "lower" : "upper", flag_for(parameter.key)));
}

std::vector<double> sampled_merits(Comm world, const SplitGraph& inner, const SharedScore& score,
                                   const ScoreOptions& options, const Listener& listener) {
  const SourceSample sample(inner.training, kTuningSources, digest_of(options.seed, "tuning"));
  return tuning_merits({estimate_ranking(world, inner, {score}, sample, listener.start_step())});
}

std::vector<double> exact_merits(Comm world, const SplitGraph& inner, const SharedScore& score,
                                 const ScoreOptions& options, const Listener& listener) {
  const std::vector<Tally> tallies =
      tally_ranking(world, in_ranking_order(inner), {score}, listener.start_step());
  const std::array ks{options.tune_for_top.value_or(1)};
  return tuning_merits(exact_metrics(tallies, candidate_counts(inner), ks),
                       options.tune_for_top ? "precision_at" : "average_precision");
}

}  // namespace

TunedScore tune(Comm world, const SplitGraph& whole, const ScoreOptions& options,
                const Listener& listener) {
  ScoreSettings settings = settings_for(whole.training, options);
  const SharedScore score = score_for_method(options.method, settings);
  const std::optional<Score::Parameter>& parameter = score->parameter();
  if (parameter) score->check_grid(flag_for(parameter->key));
  if (score->variants() == 1) return {score};

  // A sample of the columns has too few of the top pairs to show their precision.
  const bool is_sampled = !options.tune_for_top && options.search != Search::kAll &&
                          score->as_walk_amplitude() &&
                          whole.training.node_count() > kMostNodesTunedExactly;
  if (score->engine_use())
    world.agree([&] {
      Scorer(whole, {score}, is_sampled ? 2 * kTuningSources : kMaxNodes).audit_engines();
    });
  const SplitGraph inner = inner_split(whole, options.seed);
  const std::vector<double> merits = is_sampled
                                         ? sampled_merits(world, inner, score, options, listener)
                                         : exact_merits(world, inner, score, options, listener);
  explain_choice(*parameter, merits, inner, options.tune_for_top, listener);
  if (is_sampled) {
    listener.note(fmt::format(
        "those are estimates from {} of the {} columns; --search all tunes on every column",
        kTuningSources, whole.training.node_count()));
  }
  settings.*parameter->listed = {parameter->grid[best_value(merits)]};
  return {score_for_method(options.method, settings), parameter->grid, merits};
}

}  // namespace qlp
