#include "formats/edge_sort.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace qlp {
namespace {

// Stable, by one end of the edges, which is below `bound`.
void radix_sort(std::vector<Edge>& edges, std::vector<Edge>& scratch, Node Edge::*end,
                std::uint32_t bound) {
  // The places being written, one for each value of a digit, must stay in cache.
  constexpr int kWidestDigit = 11;
  const int bits = std::bit_width(bound | 1);
  const int passes = (bits + kWidestDigit - 1) / kWidestDigit;
  const int digit_bits = (bits + passes - 1) / passes;
  scratch.resize(edges.size());
  for (int shift = 0; shift < bits; shift += digit_bits) {
    const auto digit = [=](Edge edge) { return edge.*end >> shift & ((1 << digit_bits) - 1); };
    std::vector<std::size_t> places(1 << digit_bits);
    for (const Edge edge : edges) ++places[digit(edge)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t{0});
    for (const Edge edge : edges) scratch[places[digit(edge)]++] = edge;
    edges.swap(scratch);
  }
}

}  // namespace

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

Graph graph_from_sorted_edges(Comm comm, Node node_count, const std::vector<Edge>& edges) {
  std::vector<std::int32_t> degrees(node_count);
  for (const Edge edge : edges) {
    ++degrees[edge.first];
    ++degrees[edge.second];
  }
  const NodeRange rows = balanced_rows(comm, degrees);
  std::vector<std::int64_t> offsets{0};
  for (Node i = rows.begin; i < rows.end; ++i) offsets.push_back(offsets.back() + degrees[i]);

  // A row is its edges to lower nodes, then its edges to higher ones.
  std::vector<Edge> downward;
  downward.reserve(std::min<std::size_t>(edges.size(), offsets.back()));
  for (const Edge edge : edges) {
    if (rows.contains(edge.second)) downward.push_back(edge);
  }
  {
    std::vector<Edge> scratch;
    radix_sort(downward, scratch, &Edge::second, rows.end);
  }
  std::vector<Node> neighbours;
  neighbours.reserve(offsets.back());
  auto down = downward.begin();
  auto up = std::ranges::lower_bound(edges, rows.begin, {}, &Edge::first);
  for (Node i = rows.begin; i < rows.end; ++i) {
    for (; down != downward.end() && down->second == i; ++down) neighbours.push_back(down->first);
    for (; up != edges.end() && up->first == i; ++up) neighbours.push_back(up->second);
  }
  return {comm, std::move(offsets), std::move(neighbours)};
}

}  // namespace qlp
