#include "graph/folds.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "common/graphs.h"
#include "graph/split.h"

namespace qlp::test {

TEST(ParallelFolds, HoldOutEachEdgeOnceInFoldsOfEqualSize) {
  for (const int count : {2, 3, 10}) {
    const EdgeList list = random_graph(40, 0.2, count);
    const Graph graph = list.on(Comm::world());
    const Folds folds(graph, count, 1);
    for (int fold = 0; fold < count; ++fold) {
      EdgeList kept{list.nodes, {}};
      EdgeList removed{list.nodes, {}};
      for (std::size_t e = 0; e < list.edges.size(); ++e) {
        (folds.fold_of(e) == fold ? removed : kept).edges.push_back(list.edges[e]);
      }
      EXPECT_LT(std::abs(removed.edges.size() - 1.0 * list.edges.size() / count), 1);

      // Row by row, since each edge is stored twice and the two entries must agree.
      const SplitGraph split = Split::fold(fold, count, 1).apply(graph);
      const Graph training = kept.on(Comm::self());
      const Graph held_out = removed.on(Comm::self());
      for (const Node i : graph.rows().values()) {
        EXPECT_TRUE(std::ranges::equal(split.training.neighbours(i), training.neighbours(i)));
        EXPECT_TRUE(std::ranges::equal(split.held_out.neighbours(i), held_out.neighbours(i)));
      }
    }
  }
}

TEST(ParallelFolds, DependOnTheSeedButNotOnTheRanks) {
  const EdgeList list = random_graph(30, 0.3, 5);
  const auto held_out = [&](Comm comm, int seed) {
    const Graph graph = list.on(comm);
    return EdgeList::of(Split::fold(2, 4, seed).apply(graph).held_out).edges;
  };
  EXPECT_EQ(held_out(Comm::world(), 1), held_out(Comm::self(), 1));
  EXPECT_NE(held_out(Comm::world(), 1), held_out(Comm::world(), 2));
}

TEST(ParallelSplit, CandidatesAreThePairsWithoutATrainingEdge) {
  const Graph graph = complete(6).on(Comm::world());
  EXPECT_EQ(Split().apply(graph).candidate_pairs(), 0);
  EXPECT_EQ(Split::fold(1, 3, 1).apply(graph).candidate_pairs(), 5);
}

TEST(Split, DigestsTellApartWhatHoldsOutOtherEdges) {
  std::set<Digest> digests;
  for (const Split split : {Split(), Split::fold(0, 3, 1), Split::fold(1, 3, 1),
                            Split::fold(0, 4, 1), Split::fold(0, 3, 2)})
    EXPECT_TRUE(digests.insert(split.digest()).second) << split.name();
}

TEST(Folds, PairTwoEdgesAsOftenAsChanceDoes) {
  const Graph graph = cycle(20).on(Comm::self());
  constexpr int kSeeds = 4000;
  int together = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Folds folds(graph, 4, seed);
    together += folds.fold_of(0) == folds.fold_of(1) ? 1 : 0;
  }
  const double chance = 4.0 / 19;
  EXPECT_NEAR(together, kSeeds * chance, 4 * std::sqrt(kSeeds * chance * (1 - chance)));
}

}  // namespace qlp::test
