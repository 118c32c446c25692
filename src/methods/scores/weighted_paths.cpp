// Scores that sum over the paths between two nodes, at a cost proportional to those paths.

#include <cmath>

#include "methods/scores/formulas.h"

namespace qlp {
namespace {

// A path counts as the product of its inner nodes' weights.
ScoreColumns weighted_paths(const Graph& graph, int steps, double (*weight)(double degree)) {
  std::vector<double> weights(graph.node_count());
  std::ranges::transform(graph.degrees(), weights.begin(), weight);
  return [&graph, steps, weights = std::move(weights), product = SparseProduct(graph)](
             std::span<const Node> sources, double /*threshold*/) mutable {
    SparseColumns columns = adjacency_columns(graph, sources);
    for (int step = 2; step <= steps; ++step) {
      columns.scale_rows(weights);
      columns = product(columns);
      if (step < steps && graph.comm().size() > 1) columns = columns.gathered(graph.comm());
    }
    return columns;
  };
}

}  // namespace

ScoreColumns common_neighbours(const Graph& graph) {
  return weighted_paths(graph, 2, [](double) { return 1.0; });
}

ScoreColumns adamic_adar(const Graph& graph) {
  // A node of degree 1 only leads back to the source, so its weight need only be finite.
  return weighted_paths(graph, 2, [](double k) { return 1 / std::log(std::max(k, 2.0)); });
}

ScoreColumns resource_allocation(const Graph& graph) {
  return weighted_paths(graph, 2, [](double k) { return 1 / k; });
}

ScoreColumns three_step_paths(const Graph& graph) {
  return weighted_paths(graph, 3, [](double) { return 1.0; });
}

ScoreColumns l3_paths(const Graph& graph) {
  return weighted_paths(graph, 3, [](double k) { return 1 / std::sqrt(k); });
}

}  // namespace qlp
