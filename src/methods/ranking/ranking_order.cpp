#include "methods/ranking/ranking_order.h"

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

#include "graph/reductions/twins.h"

namespace qlp {
namespace {

Graph renumbered(const Graph& graph, std::span<const Node> numbers) {
  std::vector<Edge> edges = graph.local_edges();
  for (Edge& edge : edges) edge = lower_first({numbers[edge.first], numbers[edge.second]});
  std::vector<double> weights = graph.is_weighted() ? graph.local_weights() : std::vector<double>();
  sort_with_weights(std::span(edges), std::span(weights));
  return Graph::from_edges(graph.comm(), graph.node_count(), edges, weights);
}

}  // namespace

SplitGraph in_ranking_order(const SplitGraph& split) {
  const Graph& graph = split.training;
  const Twins twins = find_twins(graph);
  // Isolated nodes count as one class of twins here, and come last on their side.
  const auto class_of = [&](Node node) {
    const int side = split.sides.empty() ? 0 : split.sides[node];
    if (graph.degree(node) == 0) return std::tuple(side, 1, 0, 0);
    const Node first = twins.first[node];
    return std::tuple(side, -split.held_out.degree(first), -graph.degree(first), first);
  };
  std::vector<Node> order = graph.rows().values();
  std::ranges::stable_sort(order, {}, class_of);

  std::vector<Node> numbers(order.size());
  std::vector<Node> twin_counts(order.size());
  Sides sides = split.sides;
  for (Node number = 0, first = 0; number < graph.node_count(); ++number) {
    numbers[order[number]] = number;
    if (class_of(order[number]) != class_of(order[first])) first = number;
    ++twin_counts[first];
    if (!sides.empty()) sides[number] = split.sides[order[number]];
  }
  return {renumbered(graph, numbers), renumbered(split.held_out, numbers), sides, twin_counts};
}

}  // namespace qlp
