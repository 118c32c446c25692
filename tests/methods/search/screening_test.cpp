#include "methods/search/screening.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "common/dense.h"
#include "common/engines.h"
#include "common/predictions.h"
#include "methods/scores/score_list.h"
#include "methods/search/evidence.h"
#include "methods/search/predictions.h"

namespace qlp::test {

class ParallelScreening : public testing::Test {
 protected:
  // Squares and paths beside a random graph have the largest amplitudes, some of them tied.
  static EdgeList with_outstanding_pairs(Node core_nodes) {
    EdgeList graph = reducible_graph(core_nodes, 4);
    for (const Node size : {3, 3, 4, 4, 5, 6})
      graph = disjoint_union(disjoint_union(graph, path(size)), cycle(size + 1));
    return graph;
  }

  // Checks the list against that of the full search.
  static ScreenResult screened(Comm team, const SplitGraph& whole, const std::string& method,
                               std::int64_t count, const ScreenOptions& options,
                               Hamiltonian::Kind kind = Hamiltonian::kAdjacency) {
    const SharedScore score = score_for_method(method, {.times = {0.5}, .hamiltonian = kind});
    Scorer scorer(whole, {score});
    ScreenResult result =
        screen_top_pairs(team, scorer, *score->as_walk_amplitude(), count, options);
    expect_same_predictions(result.predictions, top_pairs(team, scorer, count));
    return result;
  }

  const Comm world = Comm::world();
  const ScreenOptions insisting{.allowed_waste = std::numeric_limits<double>::infinity()};
};

TEST_F(ParallelScreening, GivesTheListOfTheFullSearchFromFewerWalksOnAnyNumberOfRanks) {
  const SplitGraph whole = SplitGraph::whole(with_outstanding_pairs(1200).on(Comm::self()));
  for (const std::string method : {"even", "odd", "ctqw"}) {
    SCOPED_TRACE(method);
    const ScreenResult together = screened(world, whole, method, 5, insisting);
    EXPECT_LT(together.columns + together.buckets, whole.training.node_count());
    if (world.size() == 1) continue;
    const ScreenResult alone = screened(Comm::self(), whole, method, 5, insisting);
    EXPECT_EQ(together.columns, alone.columns);
    EXPECT_EQ(together.buckets, alone.buckets);
  }
}

TEST_F(ParallelScreening, HoldsForEachHamiltonianAndWithWeights) {
  for_each_hamiltonian(with_outstanding_pairs(400), [&](const EdgeList& list,
                                                        Hamiltonian::Kind kind) {
    const SplitGraph whole = SplitGraph::whole(list.on(Comm::self()));
    EXPECT_GT(
        screened(world, whole, list.weights.empty() ? "even" : "ctqw", 3, insisting, kind).cleared,
        0);
  });
}

// The full search needs only the columns of one side, so screening must do with fewer still.
TEST_F(ParallelScreening, ClosesOnlyTheSmallerOfTwoSides) {
  constexpr Node kSmaller = 1000;
  // Each node of the larger side has one edge, and the last few have two.
  EdgeList list{3 * kSmaller + 8, {}};
  for (Node node = kSmaller; node < list.nodes; ++node) {
    list.edges.push_back({node % kSmaller, node});
    if (node >= 3 * kSmaller) list.edges.push_back({500 + node % kSmaller / 2, node});
  }
  SplitGraph whole = SplitGraph::whole(list.on(Comm::self()));
  for (Node node = 0; node < list.nodes; ++node) whole.sides.push_back(node < kSmaller ? 1 : 0);
  for (const std::string method : {"odd", "ctqw"}) {
    const ScreenResult result = screened(world, whole, method, 5, insisting);
    EXPECT_EQ(result.predictions.size(), 5);
    EXPECT_EQ(result.columns + result.cleared, kSmaller);
    EXPECT_LT(result.columns + result.buckets, kSmaller) << method;
  }
  EXPECT_EQ(screened(world, whole, "even", 5, insisting).predictions.size(), 0);
  EXPECT_FALSE(screening_may_pay(whole, {.allowed_waste = 0.2}));
}

// Every row of a ring has a pair that ties with the best.
TEST_F(ParallelScreening, WalksEveryColumnWhereNoPairStandsOutAndWastesLittle) {
  const SplitGraph whole = SplitGraph::whole(cycle(5000).on(Comm::self()));
  ASSERT_TRUE(screening_may_pay(whole, {}));
  const ScreenResult result = screened(world, whole, "even", 10, {});
  EXPECT_EQ(result.columns, 5000);
  EXPECT_LE(result.buckets, 500);
}

// An isolated node has no pair, and ctqw would ask an infinite amplitude of its row.
TEST_F(ParallelScreening, LeavesIsolatedNodesAlone) {
  for (const double density : {0.1, 0.0}) {
    EdgeList list = random_graph(50, density, 3);
    list.nodes = 6000;
    const ScreenResult result =
        screened(world, SplitGraph::whole(list.on(Comm::self())), "ctqw", 3, insisting);
    EXPECT_LE(result.columns + result.cleared, 50);
  }
}

TEST_F(ParallelScreening, CopesWithTinyGraphsAndEndlessLists) {
  for (const EdgeList& list : {complete(3), star(5), reducible_graph(30, 1)}) {
    for (const std::int64_t count : {1L, std::numeric_limits<std::int64_t>::max()})
      screened(world, SplitGraph::whole(list.on(Comm::self())), "even", count, insisting);
  }
}

// This is the hard case for the bound. The rows have many entries of about the same size and the
// buckets are few, so the largest entry is often cancelled.
TEST(Evidence, ClearsARowThatHasAnEntryOfItsScaleNoMoreOftenThanItsBoundAllows) {
  constexpr int kSeeds = 40;
  const EdgeList list = random_graph(150, 0.02, 5);
  const Graph graph = list.on(Comm::self());
  const auto engine = thorough_engine(graph);
  const Dense amplitudes = DenseWalk(list).cos(0.5);
  std::vector<double> largest(list.nodes, 1e-3);
  for (Node i = 0; i < list.nodes; ++i) {
    for (Node j = 0; j < list.nodes; ++j) {
      if (i != j && !graph.has_edge(i, j)) keep_largest(largest[i], amplitudes(i, j));
    }
  }

  // The highest wealth that each row ever has, for each seed.
  const auto highest_wealths = [&](double scale_in_largest, int buckets) {
    std::vector<double> scales = largest;
    for (double& scale : scales) scale *= scale_in_largest;
    std::vector<double> highest;
    for (int seed = 0; seed < kSeeds; ++seed) {
      Sketcher sketcher(*engine, {0.5, {kEven}}, seed);
      std::vector<Evidence> evidence(list.nodes);
      std::vector<double> wealths(list.nodes);
      for (int deal = 0; deal < 16; ++deal) {
        const auto readings = sketcher.read(Comm::self(), scales, buckets, 1e-9);
        // The first deals serve to estimate the diagonal and the edges.
        for (Node row = 0; deal >= 8 && row < list.nodes; ++row) {
          evidence[row].add(readings[row], buckets);
          wealths[row] = std::max(wealths[row], evidence[row].wealth());
        }
      }
      for (Node row = 0; row < list.nodes; ++row) {
        if (largest[row] > 1e-3) highest.push_back(wealths[row]);
      }
    }
    return highest;
  };
  const auto share_reaching = [](const std::vector<double>& wealths, double goal) {
    return 1.0 * std::ranges::count_if(wealths, [&](double x) { return x >= goal; }) /
           std::ssize(wealths);
  };
  for (const int buckets : {8, 32}) {
    const std::vector<double> wealths = highest_wealths(1, buckets);
    EXPECT_GT(share_reaching(wealths, 2), 0) << "no entry was ever cancelled";
    for (const double chance : {0.5, 0.1, 0.01, 0.001})
      EXPECT_LE(share_reaching(wealths, 1 / chance), chance) << buckets << " buckets";
  }
  EXPECT_GT(share_reaching(highest_wealths(4, 32), 1000), 0.9);
}

// The bound is tightest if the row has one other entry in each of a few buckets, which can cancel
// the large one. The mean wealth after a sketch must then not exceed the stake.
TEST(Evidence, GainsNothingOnAverageAgainstEntriesThatCanCancelTheLargeOne) {
  constexpr int kBuckets = 4;
  double highest_mean = 0;
  for (const std::vector<double>& others :
       {std::vector{0.1}, {0.3}, {0.51}, {1.0}, {0.3, 0.3}, {0.07, 0.9, 0.45}}) {
    double sum = 0;
    const auto deals = static_cast<int>(std::pow(2 * kBuckets, others.size()));
    for (int deal = 0; deal < deals; ++deal) {
      std::array<double, kBuckets> shown{1};
      for (int digits = deal; const double entry : others) {
        shown[digits / 2 % kBuckets] += digits % 2 == 0 ? entry : -entry;
        digits /= 2 * kBuckets;
      }
      RowReading reading;
      for (const double value : shown)
        ++reading.buckets[std::min(15, static_cast<int>(16 * std::abs(value)))];
      Evidence evidence;
      evidence.add(reading, kBuckets);
      sum += evidence.wealth();
    }
    EXPECT_LE(sum / deals, 1) << others.front();
    highest_mean = std::max(highest_mean, sum / deals);
  }
  EXPECT_GT(highest_mean, 2.0 / 3) << "no case came near the bound";
}

}  // namespace qlp::test
