#include "formats/edge_sort.h"

#include <algorithm>

#include "graph/radix_sort.h"

namespace qlp {

void simplify_edges(std::vector<Edge>& edges, Node node_count, ReadReport& report) {
  report.loops_dropped = std::erase_if(edges, [](Edge edge) { return edge.first == edge.second; });
  // The low bit of the higher end keeps the direction in which the edge was given.
  for (Edge& edge : edges) {
    const auto [from, to] = edge;
    edge = {std::min(from, to), 2 * std::max(from, to) + (from > to)};
  }
  std::vector<Edge> scratch;
  radix_sort(edges, scratch, &Edge::second, 2 * node_count);
  radix_sort(edges, scratch, &Edge::first, node_count);

  std::size_t kept = 0;
  Edge previous;
  for (const Edge entry : edges) {
    if (entry.first != previous.first || entry.second / 2 != previous.second / 2) {
      edges[kept++] = {entry.first, entry.second / 2};
    } else if (entry.second != previous.second) {
      ++report.directions_merged;
    }
    previous = entry;
  }
  report.repeats_dropped = edges.size() - kept;
  edges.resize(kept);
}

}  // namespace qlp
