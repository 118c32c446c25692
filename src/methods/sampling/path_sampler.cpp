// Wedge sampling (Seshadhri, Pinar and Kolda, 2013) and path sampling (Jha, Seshadhri and Pinar,
// 2015). A walk is a middle, which is a node or an edge (u, v), with a step from each of its ends,
// so drawing the middle in proportion to k_u k_v makes all walks equally likely.

#include "methods/sampling/path_sampler.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "methods/sampling/alias_table.h"
#include "methods/sampling/graph_oracle.h"
#include "methods/sampling/obstacles.h"

namespace qlp {
namespace {

struct OutwardStep {
  Node from;
  std::int32_t index;
};
using DrawnWalk = std::array<OutwardStep, 2>;

// What the algorithms learn before their first sample, and the walks that they draw from it.
class WalkSource {
 public:
  WalkSource(GraphOracle& oracle, int steps, Digest key)
      : degrees_(query_degrees(oracle)),
        middles_(query_middles(oracle, steps)),
        table_(weights()),
        random_(key) {}

  const DrawnWalk& next() {
    if (used_ == batch_.size()) refill();
    return batch_[used_++];
  }

 private:
  static std::vector<std::int32_t> query_degrees(GraphOracle& oracle) {
    std::vector<std::int32_t> degrees(oracle.node_count());
    for (Node node = 0; node < oracle.node_count(); ++node) degrees[node] = oracle.degree(node);
    return degrees;
  }

  std::vector<Edge> query_middles(GraphOracle& oracle, int steps) const {
    std::vector<Edge> middles;
    for (Node u = 0; u < oracle.node_count(); ++u) {
      if (steps == 2) {
        middles.push_back({u, u});
        continue;
      }
      for (std::int32_t index = 0; index < degrees_[u]; ++index) {
        if (const Node v = oracle.neighbour(u, index); u < v) middles.push_back({u, v});
      }
    }
    return middles;
  }

  std::uint64_t walks_through(Edge middle) const {
    return static_cast<std::uint64_t>(degrees_[middle.first]) * degrees_[middle.second];
  }

  std::vector<std::uint64_t> weights() const {
    std::vector<std::uint64_t> all(middles_.size());
    std::ranges::transform(middles_, all.begin(), [&](Edge edge) { return walks_through(edge); });
    return all;
  }

  // Short loops without branches let the cache misses of many walks overlap.
  void refill() {
    std::array<Edge, kBatchSize> middles;
    for (Edge& middle : middles) middle = middles_[table_.draw(random_)];
    for (std::size_t w = 0; w < kBatchSize; ++w) {
      // One number chooses the direction and both steps.
      const auto [u, v] = middles[w];
      const std::uint64_t choice = random_.below(2 * walks_through(middles[w]));
      batch_[w][choice % 2] = {u, static_cast<std::int32_t>(choice / 2 % degrees_[u])};
      batch_[w][1 - choice % 2] = {v, static_cast<std::int32_t>(choice / 2 / degrees_[u])};
    }
    used_ = 0;
  }

  static constexpr std::size_t kBatchSize = 128;

  std::vector<std::int32_t> degrees_;
  std::vector<Edge> middles_;
  AliasTable table_;
  Random random_;
  std::array<DrawnWalk, kBatchSize> batch_{};
  std::size_t used_ = kBatchSize;
};

// A run is hopeless once it is this many attempts behind the pace of `attempts_allowed_each`.
constexpr std::int64_t kSpareAttempts = 10'000'000;

std::int64_t attempts_allowed_each(std::int64_t count) {
  return std::clamp<std::int64_t>(2'000'000'000 / count, 1'000, 1'000'000);
}

}  // namespace

Samples sample_paths(const Graph& graph, int steps, std::int64_t count, std::int64_t seed) {
  Samples samples{.failure = path_obstacle(graph, steps)};
  if (!samples.failure.empty()) return samples;

  GraphOracle oracle(graph);
  WalkSource walks(oracle, steps, digest_of(seed, graph.digest(), "paths", steps));
  const std::int64_t allowed_each = attempts_allowed_each(count);
  std::int64_t attempts = 0;
  std::int64_t useful = 0;
  samples.pairs.resize(count);
  for (const std::int64_t checkpoint : checkpoints(count)) {
    for (; useful < checkpoint; ++attempts) {
      if (attempts >= kSpareAttempts + useful * allowed_each) {
        return {.failure = fmt::format("useful samples are hopelessly rare: {} in {} attempts",
                                       useful, attempts)};
      }
      const auto [back, forth] = walks.next();
      const Node i = oracle.neighbour(back.from, back.index);
      const Node j = oracle.neighbour(forth.from, forth.index);
      // The next attempt overwrites a useless pair.
      samples.pairs[useful] = {i, j};
      useful += i != j && !oracle.adjacent(i, j);
    }
    samples.costs.emplace_back(oracle.spent()).attempts = attempts;
  }
  return samples;
}

}  // namespace qlp
