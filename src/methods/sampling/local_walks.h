#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "methods/sampling/classical_samplers.h"
#include "methods/sampling/obstacles.h"
#include "support/math/random.h"

/// Shared code for the samplers that take short random walks and choose a pair from what they find.
namespace qlp {

/// Random walks on a graph that is seen only through its oracle, and the pairs that they suggest.
class LocalWalks {
 public:
  LocalWalks(const Graph& graph, Digest key) : oracle_(graph), random_(key) {}

  GraphOracle& oracle() { return oracle_; }
  Node uniform_node() { return static_cast<Node>(random_.below(oracle_.node_count())); }
  /// A step that ignores the weights. `node` is not isolated.
  Node step_from(Node node) {
    return oracle_.neighbour(node, static_cast<std::int32_t>(random_.below(oracle_.degree(node))));
  }
  Node step_by_weight(Node node) { return oracle_.random_neighbour(node, random_); }
  std::uint64_t tie_breaker() { return random_.bits(); }

  void suggest(Edge pair, std::int64_t evidence) {
    suggestions_.emplace_back(evidence, tie_breaker(), pair);
  }

  /// The useful pair with the most evidence, or one node twice if there is none. Ties are broken at
  /// random. All suggestions are then forgotten.
  Edge take_best() {
    // Asking in this order spends no query on a pair that could not win.
    std::ranges::sort(suggestions_, std::greater());
    const auto best = std::ranges::find_if(suggestions_, [&](const Suggestion& suggestion) {
      const auto [i, j] = std::get<Edge>(suggestion);
      return i != j && !oracle_.adjacent(i, j);
    });
    const Edge pair = best != suggestions_.end() ? std::get<Edge>(*best) : Edge{};
    suggestions_.clear();
    return pair;
  }

 private:
  // The evidence, a random number that breaks ties, and the pair.
  using Suggestion = std::tuple<std::int64_t, std::uint64_t, Edge>;

  GraphOracle oracle_;
  Random random_;
  std::vector<Suggestion> suggestions_;
};

/// Makes a sampler whose name is `Search::kName` followed by `kSteps`. In each attempt, a `Search`
/// takes as many walks of `kSteps` steps as the user has asked for, and suggests pairs.
template <typename Search, int kSteps>
ClassicalSampler walking_sampler(int task_kind) {
  const auto draw = [](const Graph& graph, const SampleRequest& request) -> Samples {
    if (std::string reason = path_obstacle(graph, kSteps); !reason.empty())
      return {.failure = std::move(reason)};
    LocalWalks walks(graph, digest_of(request.seed, graph.pattern_digest(), Search::kName, kSteps));
    Search search;
    return draw_until_useful(walks.oracle(), request, request.parameter, [&] {
      search.suggest_pairs(walks, kSteps, request.parameter);
      return walks.take_best();
    });
  };
  // Assumes that one walk in two is useful.
  const auto cost = [](const Workload& workload, const SampleRequest& request) {
    const double walks = (request.parameter + 1.0) * request.count;
    return local_sampling_cost(workload, request, kSteps * walks);
  };
  return {.name = Search::kName + std::to_string(kSteps),
          .task_kind = task_kind,
          .draw = draw,
          .cost = cost,
          .parameter = {{"walks",
                         "For a vote, scout or hub: the walks in an attempt",
                         {1, kMostWalks}}},
          .uses_weights = Search::kUsesWeights};
}

}  // namespace qlp
