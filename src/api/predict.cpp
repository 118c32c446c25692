#include "api/predict.h"

#include <fmt/format.h>
#include <mpi.h>

#include <algorithm>
#include <utility>

#include "api/pair_search.h"
#include "methods/ranking/candidate_sides.h"
#include "methods/scores/score_list.h"
#include "plan/cost_model.h"
#include "plan/inspection.h"
#include "plan/memory.h"
#include "support/error.h"
#include "support/lists.h"
#include "support/text.h"

namespace qlp {
namespace {

void note_non_candidates(const std::vector<Edge>& pairs, const SplitGraph& whole,
                         const Listener& listener) {
  const auto note_count = [&](const char* what, auto is_such) {
    if (const auto count = std::ranges::count_if(pairs, is_such))
      listener.note(fmt::format("{} of the {} pairs {}", count, pairs.size(), what));
  };
  note_count("are edges already, and get what the formula gives",
             [&](Edge pair) { return whole.training.has_edge(pair.first, pair.second); });
  note_count("lie within one side, and get what the formula gives", [&](Edge pair) {
    return !whole.sides.empty() && pair.first != pair.second &&
           whole.sides[pair.first] == whole.sides[pair.second];
  });
  note_count("join a node to itself, and get nan",
             [](Edge pair) { return pair.first == pair.second; });
}

void note_weights(const Graph& graph, const ScoreOptions& options, const Listener& listener) {
  const SharedScore score = score_for_method(options.method);
  if (!score->uses_weights()) listener.note(ignored_weights_warning(options.method));
  if (!score->as_walk_amplitude()) return;
  const std::string slowing = slowing_by_weights(mean_square_weight(graph), options.hamiltonian);
  if (!slowing.empty()) listener.note(slowing);
}

void note_shortfall(const std::vector<Prediction>& found, const PredictOptions& options,
                    const SplitGraph& whole, const Listener& listener) {
  if (options.nodes.size() > 1) {
    std::vector<Node> lengths(whole.training.node_count());
    for (const Prediction& one : found) ++lengths[one.pair.first];
    const auto short_lists = std::ranges::count_if(
        options.nodes, [&](Node node) { return lengths[node] < options.top; });
    if (short_lists == 0) return;
    listener.note(
        fmt::format("found fewer than the {} asked for at {} of the {} nodes: no other missing "
                    "pair of theirs scores above 0",
                    counted(options.top, "prediction"), short_lists, options.nodes.size()));
  } else if (std::ssize(found) < options.top) {
    listener.note(fmt::format(
        "found {} of the {} predictions asked for: no other missing pair scores above 0",
        found.size(), options.top));
  }
  if (found.empty() && !whole.sides.empty())
    listener.note("paths across two sides have odd length, so use a score such as odd, l3 or lo");
}

// Refuses a list that may not fit in memory. A large --top alone is no reason to refuse, because a
// score with few entries in each column cannot fill so long a list.
void check_list_fits(Comm world, const SplitGraph& whole, const PredictOptions& options) {
  // An explanation is held twice while the ranks put them in order.
  const double bytes_per_pair =
      Shortlist::kBytesPerPair + (options.explain ? 2.0 * sizeof(Explanation) : 0);
  const double fitting = (memory_per_rank(world) - kProgramBytes) / bytes_per_pair;
  const auto pairs = static_cast<double>(recovery_scope(whole, options.top, options.nodes).places);
  if (pairs <= fitting) return;

  const Workload workload = measure_workload(whole.training);
  const auto fits = [&](const std::string& method) {
    const double entries = score_for_method(method)->cost(workload).entries * workload.nodes;
    // A pair is in the lists of both its nodes, but only once in the list of the whole network.
    return (options.nodes.empty() ? entries / 2 : entries) <= fitting;
  };
  if (fits(options.score.method) &&
      (!options.validate || std::ranges::all_of(kValidationRivals, fits)))
    return;
  throw InputError(
      "--top {}{} could need {} of memory a rank, and there is room for about {:.0f} pairs",
      options.top, options.nodes.empty() ? "" : fmt::format(" for {} nodes", options.nodes.size()),
      format_bytes(bytes_per_pair * pairs), std::max(fitting, 0.0));
}

void check_combination(const SplitGraph& whole, const PredictOptions& options) {
  if (options.validate && options.pairs)
    throw InputError("--validate does not go with --pairs, which has no top K to check");
  if (options.validate) check_can_validate(whole.training);
  std::vector<Node> distinct = options.nodes;
  sort_distinct(distinct);
  if (distinct.size() < options.nodes.size()) throw InputError("a node is listed twice");
}

void note_role_of_paths(const Score& score, PathTerms::Role role, const Listener& listener) {
  const std::string& method = score.methods().front().name;
  const std::optional<Score::Parameter>& parameter = score.parameter();
  if (role == PathTerms::kUnused) {
    listener.note(fmt::format(
        "{} does not sum over paths, so the named paths only show how a pair is connected",
        method));
  } else if (role == PathTerms::kLeading && parameter) {
    listener.note(fmt::format(
        "the named paths are among the leading terms of {} in {}; longer walks{} also count",
        method, parameter->name, score.as_walk_amplitude() ? ", which can cancel," : ""));
  }
}

// Collective. If the named paths are not the whole of the tuned `score`, the listener is told so.
std::vector<Explanation> explain(Comm world, const Graph& whole, const Score& score,
                                 const std::vector<Prediction>& predictions,
                                 const Listener& listener) {
  const PathTerms terms = score.path_terms(whole);
  note_role_of_paths(score, terms.role, listener);
  std::vector<Edge> pairs(predictions.size());
  std::ranges::transform(predictions, pairs.begin(), &Prediction::pair);
  return explain_pairs(world, whole, terms, pairs, listener.start_step());
}

}  // namespace

SplitGraph graph_to_predict_on(Graph graph, const Sides& declared, const std::string& candidates,
                               const Listener& listener) {
  SplitGraph whole = SplitGraph::whole(Graph(std::move(graph)).gathered());
  CandidateSides found =
      candidate_sides(whole.training, declared, candidates, "--candidates across");
  if (!found.note.empty()) listener.note(found.note);
  whole.sides = std::move(found.sides);
  return whole;
}

PredictResult predict(Comm world, const SplitGraph& whole, const PredictOptions& options,
                      const Listener& listener) {
  check_combination(whole, options);
  if (whole.training.is_weighted()) note_weights(whole.training, options.score, listener);
  if (options.pairs) note_non_candidates(*options.pairs, whole, listener);
  if (!options.pairs && options.nodes.size() != 1) check_list_fits(world, whole, options);
  PredictResult result{tune(world, whole, options.score, listener)};
  if (options.pairs) {
    const Node columns = columns_for_pairs(*options.pairs, whole.training.node_count());
    result.predictions =
        score_pairs(world, *audited_scorer(world, whole, result.tuned.score, columns, listener),
                    *options.pairs, listener.start_step());
  } else {
    const double start = MPI_Wtime();
    result.predictions = search_pairs(world, whole, result.tuned.score, options.score, options.top,
                                      options.nodes, listener);
    listener.detail(fmt::format("the search took {:.3g} s", MPI_Wtime() - start));
    note_shortfall(result.predictions, options, whole, listener);
  }
  if (options.explain)
    result.explanations =
        explain(world, whole.training, *result.tuned.score, result.predictions, listener);
  if (options.validate)
    result.validation = validate(world, whole, options.score, options.top, options.nodes, listener);
  return result;
}

}  // namespace qlp
