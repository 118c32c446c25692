#include "graph/marked_rows.h"

#include <algorithm>

#include "graph/sparse_columns.h"

namespace qlp {

std::vector<MarkedRows> mark_rows(const Graph& graph, const Graph& held_out,
                                  std::span<const Node> sources) {
  const NodeRange rows = graph.rows();
  const auto local_offsets = [&](std::span<const SparseColumns::Entry> column) {
    std::vector<Node> offsets;
    for (const SparseColumns::Entry entry : column) {
      if (rows.contains(entry.row)) offsets.push_back(entry.row - rows.begin);
    }
    return offsets;
  };
  const SparseColumns edges = adjacency_columns(graph, sources);
  const SparseColumns removed = adjacency_columns(held_out, sources);
  std::vector<MarkedRows> marked(sources.size());
  for (std::size_t s = 0; s < sources.size(); ++s) {
    marked[s] = {local_offsets(edges[s]), local_offsets(removed[s])};
    if (!rows.contains(sources[s])) continue;
    const Node diagonal = sources[s] - rows.begin;
    marked[s].useless.insert(std::ranges::lower_bound(marked[s].useless, diagonal), diagonal);
  }
  return marked;
}

}  // namespace qlp
