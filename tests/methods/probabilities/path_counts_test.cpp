#include "methods/probabilities/path_counts.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "common/dense.h"
#include "graph/models.h"
#include "methods/probabilities/column_sample.h"

namespace qlp::test {
namespace {

PathSums dense_path_sums(const SplitGraph& split) {
  const Dense a = Dense::adjacency(EdgeList::of(split.training));
  const Dense held_out = Dense::adjacency(EdgeList::of(split.held_out));
  const Dense a2 = a * a;
  const Dense a3 = a2 * a;
  PathSums table;
  for (Node i = 0; i < a.size(); ++i) {
    for (Node j = 0; j < a.size(); ++j) {
      const std::array values{a2(i, j), a3(i, j), a2(i, j) * a2(i, j), a3(i, j) * a3(i, j)};
      for (std::size_t m = 0; m < values.size(); ++m) {
        table[m] += {values[m], i != j && a(i, j) == 0 ? values[m] : 0, held_out(i, j) * values[m]};
      }
    }
  }
  return table;
}

double sum_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

TEST(ParallelPathCounter, EqualsDensePowersExactly) {
  for (const EdgeList& list :
       {path(2), star(9), complete(7), hypercube(4), random_graph(150, 0.05, 1),
        disjoint_union(random_graph(20, 0.4, 2), {4, {}})}) {
    const Graph graph = list.on(Comm::world());
    for (const Split rule : {Split(), Split::fold(1, 4, 1)}) {
      const SplitGraph split = rule.apply(graph);
      PathCounter counter(split);
      PathSums found = counter.two_step_sums({0, list.nodes});
      const double good = sum_of(counter.a3_squared_good(NodeRange{0, list.nodes}.values()));
      found[kA3Squared] += {good, good, 0};

      const PathSums expected = dense_path_sums(split);
      for (std::size_t m = 0; m < found.size(); ++m) {
        for (const auto part : kSumParts)
          EXPECT_EQ(found[m].*part, expected[m].*part) << kClassicalNames[m];
      }
    }
  }
}

TEST(PathCounter, DrawsInProportionToThreeStepPaths) {
  const EdgeList list = random_graph(20, 0.2, 3);
  const Dense a = Dense::adjacency(list);
  const Dense a3 = a * a * a;
  std::vector<double> paths(list.nodes);
  for (Node i = 0; i < list.nodes; ++i) {
    for (Node j = 0; j < list.nodes; ++j) paths[i] += a3(i, j);
  }
  for (const auto [node, probability] : draw_by_paths(list.on(Comm::self()), {}, {0, 50}))
    EXPECT_DOUBLE_EQ(probability, paths[node] / sum_of(paths));
}

TEST(PathCounter, DrawsByPathsGiveIntervalsThatCoverOnANetworkWithHubs) {
  constexpr Node kNodes = 2000;
  constexpr int kSeeds = 400;
  const Graph graph = generate(Comm::self(), {"barabasi-albert", kNodes, 6}, 1).graph;
  const SplitGraph split = Split().apply(graph);
  const std::vector<double> good =
      PathCounter(split).a3_squared_good(NodeRange{0, kNodes}.values());
  int covered = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    ColumnSample sample;
    for (const auto [node, probability] : draw_by_paths(graph, digest_of(seed), {0, 256})) {
      sample.merge({1, {0, good[node] / probability, 0}});
    }
    const Estimate estimate = sample.means(INFINITY).good;
    covered += std::abs(estimate.value - sum_of(good)) <= 2 * estimate.standard_error ? 1 : 0;
  }
  EXPECT_NEAR(covered, 0.95 * kSeeds, 0.035 * kSeeds);
}

}  // namespace qlp::test
