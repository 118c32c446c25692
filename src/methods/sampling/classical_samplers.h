#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/cost/workload.h"
#include "methods/sampling/graph_oracle.h"
#include "support/allowed_values.h"

/// The classical samplers that QLP is compared with. To add a sampler, describe it in a file of its
/// own and list it in classical_samplers.cpp. The configuration, `qlp sample` and the sampling
/// study all follow that list.
namespace qlp {

/// The limit on the parameter `walks`, which several samplers have.
constexpr std::int64_t kMostWalks = 100'000;

struct ClassicalSampler {
  /// A whole number that the user must give, as `--NAME` or under the key NAME.
  struct Parameter {
    std::string name;
    std::string help;
    AllowedNumbers<std::int64_t> allowed;
  };

  std::string name;
  /// Run folders store this as the kind of the sampler's tasks, so it never changes and is never
  /// reused. The kinds 2, 3 and 4 belong to QLP.
  int task_kind;
  /// Needs the whole graph on the calling rank.
  Samples (*draw)(const Graph& graph, const SampleRequest& request);
  Cost (*cost)(const Workload& workload, const SampleRequest& request);
  std::optional<Parameter> parameter;
  /// Only a sampler with this set-up has a `crossover` with QLP, which is the number of samples
  /// that repay the set-up.
  bool reads_every_degree = false;
  /// False for a sampler that treats a weighted graph as if it had no weights. The user is told so.
  bool uses_weights = true;
};

std::span<const ClassicalSampler> classical_samplers();
std::vector<std::string> classical_sampler_names();
/// Null if no classical sampler has this name.
const ClassicalSampler* classical_sampler(const std::string& name);

/// The cost of a sampler without set-up that visits nodes `steps` times in all.
Cost local_sampling_cost(const Workload& workload, const SampleRequest& request, double steps);

/// The memory of a whole graph's entries, and of what a `GraphOracle` keeps for them.
inline double oracle_bytes(const GraphSize& size) {
  return (size.is_weighted ? 41.0 : 9.0) * size.edges;
}

/// Calls `attempt` until enough of the pairs that it returns are useful, and records the cost. An
/// attempt that finds no pair returns one node twice.
///
/// Gives up when the attempts reach 10⁷ plus an allowance for each useful sample found. If an
/// attempt takes several paths, the 10⁷ is divided by `paths_per_attempt`. If it takes less than
/// one path on average, the allowance is divided by `paths_per_attempt` instead, and so grows.
template <typename Attempt>
Samples draw_until_useful(GraphOracle& oracle, const SampleRequest& request,
                          double paths_per_attempt, Attempt attempt) {
  const std::int64_t count = request.count;
  const double spare_attempts = 1e7 / std::max(paths_per_attempt, 1.0);
  const double allowance = std::clamp<std::int64_t>(2'000'000'000 / count, 1'000, 1'000'000) /
                           std::min(paths_per_attempt, 1.0);
  Samples samples{.pairs = std::vector<Edge>(count)};
  std::int64_t attempts = 0;
  std::int64_t useful = 0;
  for (const std::int64_t point : curve_points(count)) {
    for (; useful < point; ++attempts) {
      if (attempts >= spare_attempts + useful * allowance) {
        return {.failure = fmt::format("useful samples are hopelessly rare: {} in {} attempts",
                                       useful, attempts)};
      }
      // The next attempt overwrites a useless pair.
      const auto [i, j] = samples.pairs[useful] = attempt();
      const bool is_useful = i != j && !oracle.adjacent(i, j);
      useful += is_useful;
      if (request.forgets && is_useful) samples.queries_each.push_back(oracle.forget());
    }
    samples.costs.emplace_back(oracle.spent()).attempts = attempts;
  }
  return samples;
}

}  // namespace qlp
