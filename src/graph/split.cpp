#include "graph/split.h"

#include <utility>

#include "graph/folds.h"

namespace qlp {

SplitGraph SplitGraph::whole(Graph graph) {
  Graph no_edges(graph.comm(), std::vector<std::int64_t>(graph.rows().size() + 1), {});
  return {std::move(graph), std::move(no_edges)};
}

std::int64_t SplitGraph::candidate_pairs() const {
  const std::int64_t nodes = training.node_count();
  return nodes * (nodes - 1) / 2 - training.edge_count();
}

Split Split::fold(int index, int count, std::int64_t seed) {
  Split split;
  split.index_ = index;
  split.count_ = count;
  split.seed_ = seed;
  return split;
}

std::string Split::name() const {
  return is_whole() ? "whole graph" : "fold " + std::to_string(index_);
}

SplitGraph Split::apply(const Graph& graph) const {
  if (is_whole()) return SplitGraph::whole(graph);
  const Folds folds(graph, count_, seed_);
  const NodeRange rows = graph.rows();
  const Comm comm = graph.comm();

  // The entry (i, j) with j < i belongs to the edge (j, i), whose index depends on how many rows
  // between j and i also touch j. Lower ranks supply their share of that count.
  const std::vector<std::int64_t> first_edge = first_edge_indices(graph);
  std::vector<std::int32_t> earlier(graph.node_count());
  for (Node i = rows.begin; i < rows.end; ++i) {
    for (const Node j : graph.neighbours(i)) earlier[j] += j < i ? 1 : 0;
  }
  comm.sum_over_lower_ranks(earlier);

  std::vector<std::int64_t> training_offsets{0};
  std::vector<std::int64_t> held_out_offsets{0};
  std::vector<Node> training;
  std::vector<Node> held_out;
  training.reserve(graph.local_entries());
  for (Node i = rows.begin; i < rows.end; ++i) {
    std::int64_t next_own_edge = first_edge[i];
    for (const Node j : graph.neighbours(i)) {
      const std::int64_t edge = j < i ? first_edge[j] + earlier[j]++ : next_own_edge++;
      (folds.fold_of(edge) == index_ ? held_out : training).push_back(j);
    }
    training_offsets.push_back(std::ssize(training));
    held_out_offsets.push_back(std::ssize(held_out));
  }
  return {{comm, std::move(training_offsets), std::move(training)},
          {comm, std::move(held_out_offsets), std::move(held_out)}};
}

}  // namespace qlp
