#include "api/validate.h"

#include <fmt/format.h>

#include <string_view>
#include <utility>

#include "api/pair_search.h"
#include "formats/weights/scaling.h"
#include "support/error.h"

namespace qlp {
namespace {

constexpr int kEdgesPerHiddenEdge = 10;

// Validation derives a seed of its own, so that it hides other edges than tuning holds out.
SplitGraph hide_edges(const SplitGraph& whole, std::int64_t seed) {
  const auto own_seed = static_cast<std::int64_t>(digest_of(seed, "validation").low);
  SplitGraph split = Split::fold(0, kEdgesPerHiddenEdge, own_seed).apply(whole.training);
  split.sides = whole.sides;
  return split;
}

// The heaviest edge may be among the hidden ones, so the other weights are scaled again.
SplitGraph remaining_network(const SplitGraph& split) {
  const Graph& kept = split.training;
  SplitGraph remaining = SplitGraph::whole(with_weights_divided(kept, heaviest_edge_weight(kept)));
  remaining.sides = split.sides;
  return remaining;
}

Listener for_validation(const Listener& listener) {
  const auto marked = [](const auto& take) {
    return [&take](std::string_view line) { take(fmt::format("validation: {}", line)); };
  };
  return {marked(listener.note), listener.start_step, marked(listener.detail)};
}

std::string rounded_count(double count) {
  if (count < 1) return fmt::format("{:.2g}", count);
  const std::string text = fmt::format("{:.1f}", count);
  return text.ends_with(".0") ? text.substr(0, text.size() - 2) : text;
}

void note_validation(const Validation& validation, std::size_t nodes, const Listener& listener) {
  const RecoveryScope& scope = validation.scope;
  if (nodes == 1) {
    listener.note(fmt::format("the node has {} to find", counted(scope.findable, "hidden edge")));
  } else if (nodes > 1) {
    listener.note(fmt::format("the lists of the {} nodes count together, and have {} to find",
                              nodes, counted(scope.findable, "hidden edge")));
  }
  if (scope.findable == 0)
    listener.note("so the counts say nothing of the methods; try more nodes or another --seed");
  for (const auto& [method, tuned, recovery] : validation.methods) {
    listener.note(fmt::format("{} found {} in {} (95% interval {} to {})", method,
                              rounded_count(recovery.found),
                              counted(recovery.listed, "listed pair"), rounded_count(recovery.low),
                              rounded_count(recovery.high)));
  }
  listener.note(fmt::format("chance finds {} in {}", rounded_count(scope.chance),
                            counted(scope.places, "random pair")));
  listener.note(
      "this measures how well known edges are recovered when they are hidden at random. It is no "
      "estimate of how many of your list are true");
  listener.note(
      "true links that nobody has observed count as misses, and may be unlike the observed ones; "
      "the numbers also depend on the share that is hidden");
}

}  // namespace

void check_can_validate(const Graph& graph) {
  if (graph.edge_count() >= kEdgesPerHiddenEdge) return;
  throw InputError("--validate hides one edge in {}, and the network has only {}",
                   kEdgesPerHiddenEdge, counted(graph.edge_count(), "edge"));
}

Validation validate(Comm world, const SplitGraph& whole, const ScoreOptions& options,
                    std::int64_t top, std::span<const Node> nodes, const Listener& listener) {
  check_can_validate(whole.training);
  const Listener marked = for_validation(listener);
  const SplitGraph split = hide_edges(whole, options.seed);
  const SplitGraph remaining = remaining_network(split);
  Validation validation{split.held_out.local_edges(), recovery_scope(split, top, nodes)};
  marked.note(
      fmt::format("hid {} of the {} edges at random, to see how many are found from the rest",
                  validation.hidden.size(), whole.training.edge_count()));

  const auto try_method = [&](const ScoreOptions& method) {
    TunedScore tuned = tune(world, remaining, method, marked);
    HitTally tally{split.held_out};
    search_pairs(world, remaining, tuned.score, method, top, nodes, marked, &tally);
    validation.methods.push_back(
        {method.method, std::move(tuned), recovery_of(std::move(tally), validation.scope)});
  };
  try {
    try_method(options);
  } catch (const InputError& error) {
    throw InputError("--validate, on the edges that remain: {}", error.what());
  }
  for (const char* rival : kValidationRivals) {
    if (rival != options.method) try_method({.method = rival, .search = options.search});
  }
  note_validation(validation, nodes.size(), marked);
  return validation;
}

}  // namespace qlp
