#include "graph/folds.h"

#include <algorithm>
#include <utility>

namespace qlp {

Folds::Folds(const Graph& graph, int count, std::int64_t seed)
    : count_(count), shuffle_(digest_of(seed, graph.digest(), "folds"), graph.edge_count()) {}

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
