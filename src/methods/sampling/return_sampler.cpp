// The samplers return2 and return3 draw what the normalised walk draws as t → 0, with local queries
// only. From a uniform node i they walk n steps to j, and keep the pair if n more steps return to
// i. For the transition matrix P = D⁻¹A, that happens with the probability
//
//     (Pⁿ)ᵢⱼ (Pⁿ)ⱼᵢ = (Hⁿ)ᵢⱼ²,    where H = D^-½ A D^-½.

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "methods/sampling/local_walks.h"

namespace qlp {
namespace {

template <int kSteps>
Samples sample_returns(const Graph& graph, const SampleRequest& request) {
  if (std::string reason = path_obstacle(graph, kSteps); !reason.empty())
    return {.failure = std::move(reason)};
  LocalWalks walks(graph, digest_of(request.seed, graph.pattern_digest(), "return", kSteps));
  const auto walk_from = [&](Node node) {
    for (int step = 0; step < kSteps; ++step) node = walks.step_by_weight(node);
    return node;
  };
  return draw_until_useful(walks.oracle(), request, 1, [&]() -> Edge {
    const Node start = walks.uniform_node();
    const Node end = walks.oracle().degree(start) > 0 ? walk_from(start) : start;
    return {start, end != start && walk_from(end) == start ? end : start};
  });
}

// The walk back may end at any node within `kSteps` steps, so about one attempt in `ends` returns.
template <int kSteps>
Cost return_cost(const Workload& workload, const SampleRequest& request) {
  const double ends =
      std::min<double>(std::pow(1 + workload.mean_degree(), kSteps), workload.nodes);
  return local_sampling_cost(workload, request, kSteps * ends * request.count);
}

}  // namespace

ClassicalSampler return2_sampler() {
  return {.name = "return2", .task_kind = 12, .draw = sample_returns<2>, .cost = return_cost<2>};
}

ClassicalSampler return3_sampler() {
  return {.name = "return3", .task_kind = 13, .draw = sample_returns<3>, .cost = return_cost<3>};
}

}  // namespace qlp
