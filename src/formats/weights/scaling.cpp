#include "formats/weights/scaling.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "formats/text/scanning.h"
#include "support/error.h"

namespace qlp {
namespace {

// A path of three edges multiplies three weights, and 1e-300 is near the smallest double.
constexpr double kWidestWeightRatio = 1e100;

void check_weight_range(const Network& network, double largest, const std::filesystem::path& path) {
  const Graph& graph = network.graph;
  for (Node i = graph.rows().begin; i < graph.rows().end; ++i) {
    graph.for_each_neighbour(i, [&](Node j, double weight) {
      if (weight * kWidestWeightRatio >= largest) return;
      throw InputError(
          "{}: the edge between {} and {} has the weight {}, which is more than 1e100 times "
          "smaller than the largest, {}. Products of such weights would round to 0. Drop the edge, "
          "or narrow the range of the weights, as by a logarithm",
          path.string(), excerpt(network.labels[i]), excerpt(network.labels[j]), weight, largest);
    });
  }
}

}  // namespace

Graph with_weights_divided(const Graph& graph, double divisor) {
  std::vector<std::int64_t> offsets{0};
  std::vector<Node> neighbours;
  std::vector<double> weights;
  neighbours.reserve(graph.local_entries());
  weights.reserve(graph.local_entries());
  for (Node i = graph.rows().begin; i < graph.rows().end; ++i) {
    graph.for_each_neighbour(i, [&](Node j, double weight) {
      neighbours.push_back(j);
      weights.push_back(weight / divisor);
    });
    offsets.push_back(std::ssize(neighbours));
  }
  return {graph.comm(), std::move(offsets), std::move(neighbours), std::move(weights)};
}

double heaviest_edge_weight(const Graph& graph) {
  if (!graph.is_weighted()) return 1;
  double largest = 0;
  for (Node i = graph.rows().begin; i < graph.rows().end; ++i) {
    for (const double weight : graph.weights(i)) largest = std::max(largest, weight);
  }
  return graph.comm().max(largest);
}

void scale_weights(NetworkFile& file, WeightScale scale, const std::filesystem::path& path) {
  Graph& graph = file.network.graph;
  const double largest = heaviest_edge_weight(graph);
  graph.comm().agree([&] { check_weight_range(file.network, largest, path); });
  file.largest_weight = 1;
  if (scale == WeightScale::kAsGiven) return;
  file.report.weight_divisor = file.largest_weight = largest;
  if (largest != 1) graph = with_weights_divided(graph, largest);
}

}  // namespace qlp
