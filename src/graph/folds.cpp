#include "graph/folds.h"

namespace qlp {

Folds::Folds(const Graph& graph, int count, std::int64_t seed)
    : graph_(graph),
      count_(count),
      shuffle_(digest_of(seed, graph.digest(), "folds"), graph.edge_count()) {}

Split Folds::split(int fold) const {
  const NodeRange rows = graph_.rows();
  const Comm comm = graph_.comm();
  if (fold == kWholeGraph) return {graph_, {comm, std::vector<std::int64_t>(rows.size() + 1), {}}};

  // The entry (i, j) with j < i belongs to the edge (j, i), whose index depends on how many rows
  // between j and i also touch j. Lower ranks supply their share of that count.
  const std::vector<std::int64_t> first_edge = first_edge_indices(graph_);
  std::vector<std::int32_t> earlier(graph_.node_count());
  for (Node i = rows.begin; i < rows.end; ++i) {
    for (const Node j : graph_.neighbours(i)) earlier[j] += j < i ? 1 : 0;
  }
  comm.sum_over_lower_ranks(earlier);

  std::vector<std::int64_t> training_offsets{0};
  std::vector<std::int64_t> held_out_offsets{0};
  std::vector<Node> training;
  std::vector<Node> held_out;
  training.reserve(graph_.local_entries());
  for (Node i = rows.begin; i < rows.end; ++i) {
    std::int64_t next_own_edge = first_edge[i];
    for (const Node j : graph_.neighbours(i)) {
      const std::int64_t edge = j < i ? first_edge[j] + earlier[j]++ : next_own_edge++;
      (fold_of(edge) == fold ? held_out : training).push_back(j);
    }
    training_offsets.push_back(std::ssize(training));
    held_out_offsets.push_back(std::ssize(held_out));
  }
  return {{comm, std::move(training_offsets), std::move(training)},
          {comm, std::move(held_out_offsets), std::move(held_out)}};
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
