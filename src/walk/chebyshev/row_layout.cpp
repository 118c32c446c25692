#include "walk/chebyshev/row_layout.h"

#include <algorithm>
#include <functional>

namespace qlp {

RowLayout::RowLayout(const Graph& graph, std::vector<Node> order, std::span<const Node> ghosts)
    : positions_(order.size()) {
  // Runs of equal degree make the kernel's loop lengths predictable. Sorting only as many rows as
  // fill the first-level cache keeps what locality the order has.
  constexpr std::size_t kSortedRows = 256;
  for (std::size_t first = 0; first < order.size(); first += kSortedRows) {
    const auto window =
        std::span(order).subspan(first, std::min(kSortedRows, order.size() - first));
    std::ranges::stable_sort(window, std::greater<>(),
                             [&](Node node) { return graph.degree(node); });
  }
  const NodeRange own = graph.rows();
  for (Node place = 0; place < own.size(); ++place) positions_[order[place] - own.begin] = place;

  degrees_.reserve(order.size());
  columns_.reserve(graph.local_entries());
  for (const Node node : order) {
    degrees_.push_back(graph.degree(node));
    for (const Node other : graph.neighbours(node)) {
      columns_.push_back(own.contains(other)
                             ? positions_[other - own.begin]
                             : own.size() +
                                   (std::ranges::lower_bound(ghosts, other) - ghosts.begin()));
    }
    std::sort(columns_.end() - degrees_.back(), columns_.end());
  }
}

void RowLayout::surround(const Graph& graph, std::span<const Node> sources, std::size_t hops) {
  for (const Node node : nodes_) positions_[node] = 0;
  nodes_ = {0};
  degrees_ = {0};
  columns_.clear();
  rows_within_.clear();
  const auto take = [&](Node node) {
    if (positions_[node] != 0) return;
    positions_[node] = static_cast<Node>(nodes_.size());
    nodes_.push_back(node);
  };
  std::ranges::for_each(sources, take);
  for (std::size_t hop = 0; hop <= hops && rows() < nodes_.size(); ++hop) {
    rows_within_.push_back(nodes_.size());
    while (rows() < rows_within_.back()) {
      const auto neighbours = graph.neighbours(nodes_[rows()]);
      for (const Node other : neighbours) {
        if (hop < hops) take(other);
        columns_.push_back(positions_[other]);
      }
      degrees_.push_back(neighbours.size());
    }
  }
}

}  // namespace qlp
