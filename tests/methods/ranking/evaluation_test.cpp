#include "methods/ranking/evaluation.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "common/dense_scores.h"
#include "methods/ranking/ranking_order.h"
#include "methods/ranking/tuning.h"
#include "methods/search/node_lists.h"
#include "methods/search/predictions.h"
#include "support/math/random.h"

namespace qlp {
namespace {

using test::Dense;
using test::dense_scores;
using test::EdgeList;
using test::score_settings;

std::vector<Prediction> best_pairs(Scorer& scorer, std::int64_t count, std::optional<Node> node) {
  return node ? top_pairs_of_nodes(Comm::world(), scorer, count, std::span(&*node, 1))
              : top_pairs(Comm::world(), scorer, count);
}

// Twins and a bipartite part give exact ties, and several components give exact zeros.
EdgeList mixed_network() {
  EdgeList graph = disjoint_union(test::random_graph(40, 0.12, 3), test::star(6));
  return disjoint_union(disjoint_union(graph, test::hypercube(3)), {2, {}});
}

std::vector<SharedScore> every_score(const std::vector<double>& times,
                                     const std::string& engine = "chebyshev") {
  ScoreSettings settings = score_settings(mixed_network(), times);
  settings.engine = engine;
  return chosen_scores(settings);
}

// A stored matrix, as a score with one variant.
class MatrixScore : public Score {
 public:
  explicit MatrixScore(Dense values) : Score({}, {{"matrix", ""}}), values_(std::move(values)) {}
  ColumnCost cost(const Workload& /*workload*/) const override { return {}; }
  ScoreColumns prepare(const ScoreInput& input) const override {
    return [this, &graph = input.graph](std::span<const Node> sources, double /*threshold*/,
                                        ColumnSink& sink) {
      for (std::size_t column = 0; column < sources.size(); ++column) {
        std::vector<double> rows;
        for (const Node row : graph.rows().values()) rows.push_back(values_(row, sources[column]));
        sink.dense(0, column, rows);
      }
    };
  }

 private:
  Dense values_;
};

// The missing pairs by falling rounded score.
auto dense_ranking(const EdgeList& graph, const Dense& scores, TieRule rule,
                   const Sides& sides = {}) {
  const Dense a = Dense::adjacency(graph);
  std::map<double, std::vector<Edge>, std::greater<>> ranking;
  for (Node i = 0; i < graph.nodes; ++i) {
    for (Node j = i + 1; j < graph.nodes; ++j) {
      if (a(i, j) == 0 && (sides.empty() || sides[i] != sides[j]))
        ranking[rule(scores(i, j))].push_back({i, j});
    }
  }
  return ranking;
}

Metrics dense_metrics(const SplitGraph& split, const Dense& scores, TieRule rule) {
  std::vector<TieGroup> groups;
  for (const auto& [level, pairs] :
       dense_ranking(EdgeList::of(split.training), scores, rule, split.sides)) {
    const auto hits = std::ranges::count_if(
        pairs, [&](Edge pair) { return split.held_out.has_edge(pair.first, pair.second); });
    groups.push_back({hits, std::ssize(pairs) - hits});
  }
  return ranking_metrics(groups);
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
  const SplitGraph split = Split::fold(0, 4, 1).apply(graph);
  const EdgeList training = EdgeList::of(split.training);
  const std::vector times{0.3, 2.0};
  std::vector<Metrics> expected;
  const std::vector<TieRule> rules = tie_rules(every_score(times));
  for (const Dense& scores : dense_scores(training, score_settings(mixed_network(), times)))
    expected.push_back(dense_metrics(split, scores, rules.at(expected.size())));
  for (const std::string& engine : engine_names()) {
    SCOPED_TRACE(engine);
    expect_same_metrics(evaluate_ranking(Comm::world(), split, every_score(times, engine)),
                        expected);
  }
}

TEST(ParallelRanking, IsTheSameInTheOrderWhereTwinsShareAColumn) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    EdgeList list = test::reducible_graph(25, seed);
    Sides sides;
    if (seed % 3 == 2) {
      for (Node node = 0; node < list.nodes; ++node) sides.push_back(node % 2);
      std::erase_if(list.edges, [](Edge edge) { return edge.first % 2 == edge.second % 2; });
    }
    SplitGraph split = Split::fold(0, 3, 1).apply(list.on(Comm::self()));
    split.sides = sides;
    const SplitGraph ordered = in_ranking_order(split);
    EXPECT_LT(tallied_sources(ordered, {0, list.nodes}).size(),
              tallied_sources(split, {0, list.nodes}).size());
    const Scores scores = chosen_scores(score_settings(list, {0.01, 2.0}));
    expect_same_metrics(evaluate_ranking(Comm::world(), ordered, scores),
                        evaluate_ranking(Comm::self(), split, scores));
  }
}

// The sides alternate, so that each column has many short stretches of candidates.
TEST(ParallelRanking, TakesOnlyPairsAcrossTheSides) {
  EdgeList list = test::random_graph(50, 0.2, 8);
  Sides sides(list.nodes);
  for (Node node = 0; node < list.nodes; ++node) sides[node] = node % 3 == 0 || node > 40 ? 1 : 0;
  std::erase_if(list.edges, [&](Edge edge) { return sides[edge.first] == sides[edge.second]; });
  SplitGraph split = Split::fold(0, 4, 1).apply(list.on(Comm::self()));
  split.sides = sides;
  const ScoreSettings settings = score_settings(list, {0.3, 2.0});
  const std::vector<SharedScore> scores = chosen_scores(settings);
  const std::vector<TieRule> rules = tie_rules(scores);
  std::vector<Metrics> expected;
  for (const Dense& values : dense_scores(EdgeList::of(split.training), settings))
    expected.push_back(dense_metrics(split, values, rules.at(expected.size())));
  expect_same_metrics(evaluate_ranking(Comm::world(), split, scores), expected);

  SplitGraph whole = SplitGraph::whole(list.on(Comm::self()));
  whole.sides = sides;
  Scorer scorer(whole, {score_for_method("pa")});
  for (const std::optional<Node> node : {std::optional<Node>(), std::optional<Node>(45)}) {
    const std::vector<Prediction> best = best_pairs(scorer, 10'000, node);
    EXPECT_GT(best.size(), 10);
    for (const Prediction& one : best) EXPECT_NE(sides[one.pair.first], sides[one.pair.second]);
  }
}

TEST(ParallelListedPairs, GetTheDenseScoresInTheirOrder) {
  const EdgeList list = mixed_network();
  const SplitGraph whole = SplitGraph::whole(list.on(Comm::self()));
  std::vector<Edge> pairs{{3, 3}};
  Random random(digest_of("pairs"));
  while (pairs.size() < 600) {
    const Edge pair{static_cast<Node>(random.below(list.nodes)),
                    static_cast<Node>(random.below(list.nodes))};
    if (pair.first != pair.second) pairs.push_back(pair);
  }
  const ScoreSettings settings = score_settings(list, {0.7});
  const std::vector<Dense> dense = dense_scores(list, settings);
  const std::vector<std::string> methods = method_names();
  for (std::size_t m = 0; m < methods.size(); ++m) {
    Scorer scorer(whole, {score_for_method(methods[m], settings)});
    const std::vector<Prediction> found = score_pairs(Comm::world(), scorer, pairs);
    ASSERT_EQ(found.size(), pairs.size());
    EXPECT_TRUE(std::isnan(found[0].score));
    for (std::size_t p = 1; p < pairs.size(); ++p) {
      const double entry = dense[m](pairs[p].first, pairs[p].second);
      EXPECT_EQ(found[p].pair, pairs[p]);
      EXPECT_NEAR(found[p].score, scorer.rules()[0].ranks_magnitudes() ? entry * entry : entry,
                  1e-11)
          << methods[m];
    }
  }
}

TEST(ParallelTuning, ASplitByTimeDropsEdgesOfNodesThatAreStillToCome) {
  const EdgeList list{5, {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}, {3, 4}}};
  const std::vector<Edge> latest{{0, 2}, {3, 4}};
  const SplitGraph inner = inner_split_by_time(SplitGraph::whole(list.on(Comm::world())), latest);
  EXPECT_EQ(EdgeList::of(inner.training).edges,
            (std::vector<Edge>{{0, 1}, {1, 2}, {1, 3}, {2, 3}}));
  EXPECT_EQ(EdgeList::of(inner.held_out).edges, (std::vector<Edge>{{0, 2}}));
}

TEST(ParallelTuning, SplitsByTimeWhereItCanAndOtherwiseAtRandom) {
  const EdgeList list{5, {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}, {3, 4}}};
  const SplitGraph whole = SplitGraph::whole(list.on(Comm::world()));
  const auto held_out = [&](const std::vector<Edge>& latest) {
    return EdgeList::of(inner_split(whole, 1, Foldable::kAll, latest).held_out).edges;
  };
  EXPECT_EQ(held_out({{0, 2}, {1, 3}}), (std::vector<Edge>{{0, 2}, {1, 3}}));
  EXPECT_EQ(held_out({}).size(), 1);
  // Node 4 has no earlier edge.
  EXPECT_EQ(held_out({{3, 4}}), held_out({}));
}

TEST(Tuning, AnEndOfTheGridCountsOnlyWhereItDidBetter) {
  EXPECT_EQ(place_of_best(std::vector{0.3, 0.3, 0.1}), GridPlace::kLowest);
  EXPECT_EQ(place_of_best(std::vector{0.1, 0.2, 0.3}), GridPlace::kHighest);
  EXPECT_EQ(place_of_best(std::vector{0.1, 0.3, 0.3}), GridPlace::kInside);
  EXPECT_EQ(place_of_best(std::vector{0.2, 0.2}), GridPlace::kInside);
  EXPECT_EQ(place_of_best(std::vector(2, std::nan(""))), GridPlace::kUntuned);
}

TEST(ParallelRanking, PutsNegativeScoresBelowZero) {
  const EdgeList list = mixed_network();
  const SplitGraph split = Split::fold(0, 3, 1).apply(list.on(Comm::self()));
  Dense values(list.nodes);
  for (Node i = 0; i < list.nodes; ++i) {
    for (Node j = 0; j < list.nodes; ++j)
      values(i, j) = 0.1 * ((i * j + i + j) % 41 - 25) * ((i + j) % 3);
  }
  const SharedScore score = std::make_shared<MatrixScore>(values);
  expect_same_metrics(evaluate_ranking(Comm::world(), split, {score}),
                      {dense_metrics(split, values, TieRule::for_sums())});
  Scorer scorer(split, {score});
  const std::vector<Prediction> predictions = top_pairs(Comm::world(), scorer, 1'000'000);
  ASSERT_FALSE(predictions.empty());
  EXPECT_GT(predictions.back().score, 0);
}

TEST(Ranking, RefusesAScoreThatIsNotFinite) {
  const SplitGraph split = Split::fold(0, 3, 1).apply(test::cycle(9).on(Comm::self()));
  Dense values(9);
  values(5, 2) = values(2, 5) = std::nan("");
  EXPECT_THROW(evaluate_ranking(Comm::self(), split, {std::make_shared<MatrixScore>(values)}),
               std::runtime_error);
}

TEST(ParallelRanking, IsTheSameWithRowsDividedAmongRanks) {
  const Comm world = Comm::world();
  const Graph whole = mixed_network().on(Comm::self());
  const Graph divided = mixed_network().on(world);
  const SplitGraph split = inner_split(SplitGraph::whole(divided), 5);
  const std::vector<SharedScore> scores = every_score({0.01, 1});

  Scorer scorer(split, scores);
  auto held_out = scorer.held_out_scores(held_out_sources(split.held_out));
  for (std::vector<double>& values : held_out) values = world.concatenate(values);
  std::vector<Tally> tallies = make_tallies(scorer.rules(), held_out);
  tally_others(scorer, whole.rows().values(), tallies);
  std::vector<Metrics> found;
  for (Tally& tally : tallies) {
    tally.sum_over(world);
    found.push_back(ranking_metrics(tally.groups(candidate_counts(split))));
  }
  expect_same_metrics(
      found, evaluate_ranking(Comm::self(), inner_split(SplitGraph::whole(whole), 5), scores));
}

TEST(Ranking, DoesNotDependOnLabelsOrEngine) {
  const Graph graph = mixed_network().on(Comm::self());
  const SplitGraph split = Split::fold(1, 4, 1).apply(graph);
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

TEST(Scorer, LeavesOutNothingAboveAThreshold) {
  const SplitGraph whole = SplitGraph::whole(mixed_network().on(Comm::self()));
  for (const std::string& method : method_names()) {
    Scorer scorer(whole, {score_for_method(method, score_settings(mixed_network(), {0.7}))});
    const auto count_above = [&](double threshold, double asked) {
      std::size_t count = 0;
      scorer.stream_above(asked, whole.training.rows().values(), false,
                          [&](Node, Node, double value) { count += value > threshold ? 1 : 0; });
      return count;
    };
    for (const double threshold : {0.05, 1.5, 11.5})
      EXPECT_EQ(count_above(threshold, threshold), count_above(threshold, 0)) << method;
  }
}

TEST(ParallelTopPairs, AreTheStartOfTheDenseRanking) {
  const EdgeList list = mixed_network();
  const SplitGraph whole = SplitGraph::whole(list.on(Comm::self()));
  std::vector<SharedScore> scores;
  for (const std::string& method : method_names())
    scores.push_back(score_for_method(method, score_settings(mixed_network(), {0.7})));
  const std::vector<Dense> dense = dense_scores(list, score_settings(list, {0.7}));
  ASSERT_EQ(dense.size(), scores.size());

  for (std::size_t s = 0; s < scores.size(); ++s) {
    Scorer scorer(whole, {scores[s]});
    for (const std::optional<Node> node : {std::optional<Node>(), std::optional<Node>(20)}) {
      std::vector<Edge> ranked;
      for (const auto& [level, pairs] : dense_ranking(list, dense[s], scores[s]->tie_rule(0))) {
        for (const Edge pair : level > 0 ? pairs : std::vector<Edge>()) {
          if (!node || pair.first == node) ranked.push_back(pair);
          if (pair.second == node) ranked.push_back({pair.second, pair.first});
        }
      }
      for (const std::int64_t count : {1L, 7L, 60L, std::numeric_limits<std::int64_t>::max()}) {
        SCOPED_TRACE(testing::Message() << "score " << s << ", top " << count);
        std::vector<Edge> found;
        for (const auto [pair, score] : best_pairs(scorer, count, node)) {
          found.push_back(pair);
          const double entry = dense[s](pair.first, pair.second);
          EXPECT_NEAR(score, scorer.rules()[0].ranks_magnitudes() ? entry * entry : entry, 1e-12);
        }
        EXPECT_EQ(found, std::vector(ranked.begin(),
                                     ranked.begin() + std::min(count, std::ssize(ranked))));
      }
    }
  }
}

}  // namespace
}  // namespace qlp
