#include "graph/splits/split.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "graph/structure/components.h"

namespace qlp {
namespace {

// Asks `is_held_out(i, j)` of this rank's entries, in their order.
template <typename Test>
SplitGraph divide_edges(const Graph& graph, Test is_held_out) {
  std::vector<std::int64_t> training_offsets{0};
  std::vector<std::int64_t> held_out_offsets{0};
  std::vector<Node> training;
  std::vector<Node> held_out;
  std::vector<double> weights;
  training.reserve(graph.local_entries());
  if (graph.is_weighted()) weights.reserve(graph.local_entries());
  for (Node i = graph.rows().begin; i < graph.rows().end; ++i) {
    graph.for_each_neighbour(i, [&](Node j, double weight) {
      if (is_held_out(i, j)) return held_out.push_back(j);
      training.push_back(j);
      if (graph.is_weighted()) weights.push_back(weight);
    });
    training_offsets.push_back(std::ssize(training));
    held_out_offsets.push_back(std::ssize(held_out));
  }
  return {{graph.comm(), std::move(training_offsets), std::move(training), std::move(weights)},
          {graph.comm(), std::move(held_out_offsets), std::move(held_out)}};
}

}  // namespace

SplitGraph SplitGraph::whole(Graph graph) {
  Graph no_edges(graph.comm(), std::vector<std::int64_t>(graph.rows().size() + 1), {});
  return {std::move(graph), std::move(no_edges)};
}

SplitGraph SplitGraph::holding_out(const Graph& graph, std::span<const Edge> edges) {
  return divide_edges(graph, [&](Node i, Node j) {
    return std::ranges::binary_search(edges, lower_first({i, j}));
  });
}

SplitGraph SplitGraph::with_held_out(std::span<const Edge> pairs) const {
  const Graph given = Graph::from_edges(Comm::self(), training.node_count(), pairs);
  std::vector<std::int64_t> offsets{0};
  std::vector<Node> neighbours;
  for (const Node i : training.rows().values()) {
    std::ranges::copy_if(given.neighbours(i), std::back_inserter(neighbours), [&](Node j) {
      return is_candidate({i, j});
    });
    offsets.push_back(std::ssize(neighbours));
  }
  return {training, {training.comm(), std::move(offsets), std::move(neighbours)}, sides};
}

std::int64_t SplitGraph::candidate_pairs() const {
  return pairs_across(sides, training.node_count()) - training.edge_count();
}

Split Split::fold(int index, int count, std::int64_t seed, Foldable foldable) {
  Split split;
  split.index_ = index;
  split.count_ = count;
  split.seed_ = seed;
  split.foldable_ = foldable;
  return split;
}

Split Split::given(Digest test_set) {
  Split split;
  split.index_ = 0;
  split.test_set_ = test_set;
  return split;
}

std::string Split::name() const {
  return is_whole() ? "whole graph" : "fold " + std::to_string(index_);
}

Digest Split::digest() const {
  if (test_set_) return *test_set_;
  const Digest plain = digest_of(index_, count_, seed_);
  return foldable_ == Foldable::kAll ? plain : digest_of(plain, foldable_);
}

SplitGraph Split::apply(const Graph& graph, const TestSet& test_set) const {
  if (is_whole()) return SplitGraph::whole(graph);
  if (test_set_) return SplitGraph::holding_out(graph, test_set.edges);
  const Folds folds(graph, count_, seed_, foldable_);

  // The entry (i, j) with j < i belongs to the edge (j, i). That edge's index depends on how many
  // of j's neighbours lie between j and i. `earlier[j]` counts them, lower ranks first.
  const std::vector<std::int64_t> first_edge = first_edge_indices(graph);
  std::vector<std::int32_t> earlier(graph.node_count());
  for (Node i = graph.rows().begin; i < graph.rows().end; ++i) {
    for (const Node j : graph.neighbours(i)) earlier[j] += j < i ? 1 : 0;
  }
  graph.comm().sum_over_lower_ranks(earlier);

  std::int64_t next_own_edge = first_edge[graph.rows().begin];
  return divide_edges(graph, [&](Node i, Node j) {
    return folds.fold_of(j < i ? first_edge[j] + earlier[j]++ : next_own_edge++) == index_;
  });
}

Folds::Folds(const Graph& graph, int count, std::int64_t seed, Foldable foldable)
    : count_(count),
      shuffle_(digest_of(seed, graph.pattern_digest(), "folds"), graph.edge_count()) {
  if (foldable == Foldable::kAll) return;
  // Kruskal's algorithm, in random order. The edges that close a cycle go to the folds in turn.
  const std::vector<Edge> edges = graph.comm().concatenate(graph.local_edges());
  NodeSets trees(graph.node_count());
  listed_.resize(edges.size());
  for (std::size_t place = 0, assigned = 0; place < edges.size(); ++place) {
    const std::size_t edge = shuffle_(place);
    listed_[edge] = trees.join(edges[edge].first, edges[edge].second)
                        ? kNever
                        : static_cast<int>(assigned++ % count);
  }
}

std::vector<std::int64_t> first_edge_indices(const Graph& graph) {
  std::vector<std::int32_t> higher;
  for (Node i = graph.rows().begin; i < graph.rows().end; ++i) {
    const auto row = graph.neighbours(i);
    higher.push_back(static_cast<std::int32_t>(row.end() - std::ranges::upper_bound(row, i)));
  }
  std::vector<std::int64_t> first{0};
  first.reserve(graph.node_count() + 1);
  for (const std::int32_t count : graph.comm().concatenate(std::move(higher))) {
    first.push_back(first.back() + count);
  }
  return first;
}

}  // namespace qlp
