#include "methods/ranking/evaluation.h"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "common/dense.h"
#include "methods/ranking/top_pairs.h"
#include "methods/ranking/tuning.h"

namespace qlp {
namespace {

using test::Dense;
using test::EdgeList;

// Twins and a bipartite part give exact ties, and several components give exact zeros.
EdgeList mixed_network() {
  EdgeList graph = disjoint_union(test::random_graph(40, 0.12, 3), test::star(6));
  return disjoint_union(disjoint_union(graph, test::hypercube(3)), {2, {}});
}

ScoreList every_score(const std::vector<double>& times, const std::string& engine = "chebyshev") {
  return {{kEven, kOdd}, times, engine, classical_scores()};
}

// In the order of `every_score`.
std::vector<Dense> dense_scores(const EdgeList& graph, const std::vector<double>& times) {
  const test::DenseWalk walk(graph);
  std::vector<Dense> scores;
  scores.reserve(2 * times.size() + 6);
  for (const double t : times) scores.push_back(walk.cos(t));
  for (const double t : times) scores.push_back(walk.sin(t));
  const Dense a = Dense::adjacency(graph);
  const Dense a2 = a * a;
  Dense by_log(graph.nodes);
  Dense by_degree(graph.nodes);
  Dense by_root(graph.nodes);
  Dense products(graph.nodes);
  for (Node i = 0; i < graph.nodes; ++i) {
    const double k = a2(i, i);
    by_log(i, i) = k > 1 ? 1 / std::log(k) : 0;
    by_degree(i, i) = k > 0 ? 1 / k : 0;
    by_root(i, i) = std::sqrt(by_degree(i, i));
    for (Node j = 0; j < graph.nodes; ++j) products(i, j) = k * a2(j, j);
  }
  scores.insert(scores.end(), {a2, a2 * a, a * by_log * a, a * by_degree * a,
                               a * by_root * a * by_root * a, products});
  return scores;
}

// The missing pairs by falling rounded score.
auto dense_ranking(const EdgeList& graph, const Dense& scores, TieRule rule) {
  const Dense a = Dense::adjacency(graph);
  std::map<double, std::vector<Edge>, std::greater<>> ranking;
  for (Node i = 0; i < graph.nodes; ++i) {
    for (Node j = i + 1; j < graph.nodes; ++j) {
      if (a(i, j) == 0) ranking[rule(std::abs(scores(i, j)))].push_back({i, j});
    }
  }
  return ranking;
}

void expect_same_metrics(const std::vector<Metrics>& found, const std::vector<Metrics>& expected) {
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t score = 0; score < found.size(); ++score) {
    for (const MetricField& field : kMetricFields) {
      EXPECT_EQ(found[score].*field.value, expected[score].*field.value)
          << field.name << " of score " << score;
    }
  }
}

TEST(ParallelRanking, EqualsDenseAlgebraOnEitherEngine) {
  const Graph graph = mixed_network().on(Comm::self());
  const Split split = Folds(graph, 4, 1).split(0);
  const EdgeList training = EdgeList::of(split.training);
  const std::vector times{0.3, 2.0};
  std::vector<Metrics> expected;
  for (const Dense& scores : dense_scores(training, times)) {
    std::vector<TieGroup> groups;
    const TieRule rule = every_score(times).tie_rule(expected.size());
    for (const auto& [level, pairs] : dense_ranking(training, scores, rule)) {
      const auto hits = std::ranges::count_if(
          pairs, [&](Edge pair) { return split.held_out.has_edge(pair.first, pair.second); });
      groups.push_back({hits, std::ssize(pairs) - hits});
    }
    expected.push_back(ranking_metrics(groups));
  }
  for (const std::string& engine : engine_names()) {
    SCOPED_TRACE(engine);
    expect_same_metrics(evaluate_ranking(Comm::world(), split, every_score(times, engine)),
                        expected);
  }
}

TEST(ParallelRanking, IsTheSameWithRowsDividedAmongRanks) {
  const Comm world = Comm::world();
  const Graph whole = mixed_network().on(Comm::self());
  const Graph divided = mixed_network().on(world);
  const Split split = inner_split(divided, 5);
  const ScoreList scores = every_score({0.01, 1});

  Scorer scorer(split.training, split.held_out, scores);
  auto held_out = held_out_scores(scorer, held_out_sources(split.held_out));
  for (std::vector<double>& values : held_out) values = world.concatenate(values);
  std::vector<Tally> tallies = make_tallies(scores, held_out);
  tally_others(scorer, whole.rows().nodes(), tallies);
  std::vector<Metrics> found;
  for (Tally& tally : tallies) {
    world.sum_each(tally.counts());
    found.push_back(ranking_metrics(tally.groups(missing_pairs(split))));
  }
  expect_same_metrics(found, evaluate_ranking(Comm::self(), inner_split(whole, 5), scores));
}

TEST(Ranking, DoesNotDependOnLabelsOrEngine) {
  const Graph graph = mixed_network().on(Comm::self());
  const Split split = Folds(graph, 4, 1).split(1);
  const std::vector times{0.0, 1e-4, 0.01, 0.5, 5.0};
  const std::vector<Metrics> expected = evaluate_ranking(Comm::self(), split, every_score(times));
  EXPECT_EQ(expected.front().auc_roc, 0.5);

  for (const std::string& engine : engine_names()) {
    SCOPED_TRACE(engine);
    const Permutation shuffle(digest_of(engine), graph.node_count());
    const auto relabelled = [&](const Graph& part) {
      EdgeList list = EdgeList::of(part);
      for (Edge& edge : list.edges) {
        edge = {static_cast<Node>(shuffle(edge.first)), static_cast<Node>(shuffle(edge.second))};
      }
      return list.on(Comm::self());
    };
    expect_same_metrics(
        evaluate_ranking(Comm::self(), {relabelled(split.training), relabelled(split.held_out)},
                         every_score(times, engine)),
        expected);
  }
}

TEST(ParallelTopPairs, AreTheStartOfTheDenseRanking) {
  const EdgeList list = mixed_network();
  const Graph graph = list.on(Comm::self());
  std::vector<ScoreList> scores{{{kEven}, {0.7}}, {{kOdd}, {0.7}}};
  for (const ClassicalScore& score : classical_scores()) {
    scores.push_back({.classical = {&score, 1}});
  }
  const std::vector<Dense> dense = dense_scores(list, {0.7});
  ASSERT_EQ(dense.size(), scores.size());

  for (std::size_t s = 0; s < scores.size(); ++s) {
    for (const std::optional<Node> node : {std::optional<Node>(), std::optional<Node>(20)}) {
      std::vector<Edge> ranked;
      for (const auto& [level, pairs] : dense_ranking(list, dense[s], scores[s].tie_rule(0))) {
        for (const Edge pair : level > 0 ? pairs : std::vector<Edge>()) {
          if (!node || pair.first == node) ranked.push_back(pair);
          if (pair.second == node) ranked.push_back({pair.second, pair.first});
        }
      }
      for (const std::int64_t count : {1L, 7L, 60L, std::numeric_limits<std::int64_t>::max()}) {
        SCOPED_TRACE(testing::Message() << "score " << s << ", top " << count);
        std::vector<Edge> found;
        for (const auto [pair, score] : top_pairs(Comm::world(), graph, scores[s], count, node)) {
          found.push_back(pair);
          const double entry = dense[s](pair.first, pair.second);
          EXPECT_NEAR(score, s < 2 ? entry * entry : entry, 1e-12);
        }
        EXPECT_EQ(found, std::vector(ranked.begin(),
                                     ranked.begin() + std::min(count, std::ssize(ranked))));
      }
    }
  }
}

}  // namespace
}  // namespace qlp
