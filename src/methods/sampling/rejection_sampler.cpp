// The sampler a2_rejection draws from the same distribution as a2, without first reading every
// degree. It keeps a uniform node with probability (k / k_max)², which is in proportion to the
// paths of two steps through that node, and then takes two of the node's neighbours. In a weighted
// graph k is the strength, and the sampler is told the largest.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "methods/sampling/classical_samplers.h"
#include "methods/sampling/obstacles.h"
#include "support/math/random.h"

namespace qlp {
namespace {

Samples sample_by_rejection(const Graph& graph, const SampleRequest& request) {
  if (std::string reason = path_obstacle(graph, 2); !reason.empty())
    return {.failure = std::move(reason)};
  GraphOracle oracle(graph);
  Random random(digest_of(request.seed, graph.digest(), "rejection"));
  const std::vector<double> strengths = graph.strengths();
  const double largest = std::ranges::max(strengths);
  double kept_share = 0;
  for (const double strength : strengths)
    kept_share += std::pow(strength / largest, 2) / graph.node_count();
  // `kept_share` comes from the whole graph, but it only sets when to give up, and steers no draw.
  return draw_until_useful(oracle, request, kept_share, [&]() -> Edge {
    const auto middle = static_cast<Node>(random.below(oracle.node_count()));
    if (graph.is_weighted()) {
      if (random.uniform() >= std::pow(oracle.strength(middle) / largest, 2))
        return {middle, middle};
      return {oracle.random_neighbour(middle, random), oracle.random_neighbour(middle, random)};
    }
    const auto first = static_cast<std::int32_t>(random.below(oracle.max_degree()));
    const auto second = static_cast<std::int32_t>(random.below(oracle.max_degree()));
    if (std::max(first, second) >= oracle.degree(middle)) return {middle, middle};
    return {oracle.neighbour(middle, first), oracle.neighbour(middle, second)};
  });
}

// Assumes that half of the paths that are kept are useful.
Cost rejection_cost(const Workload& workload, const SampleRequest& request) {
  const double slots = 1.0 * workload.nodes * workload.max_degree * workload.max_degree;
  const double attempts = 2 * request.count * slots / std::max(workload.two_step_paths, 1.0);
  return local_sampling_cost(workload, request, attempts);
}

}  // namespace

ClassicalSampler a2_rejection_sampler() {
  return {
      .name = "a2_rejection", .task_kind = 5, .draw = sample_by_rejection, .cost = rejection_cost};
}

}  // namespace qlp
