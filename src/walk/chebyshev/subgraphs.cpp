#include "walk/chebyshev/subgraphs.h"

#include <algorithm>
#include <utility>

#include "graph/node_orders.h"

namespace qlp {

Subgraphs::Subgraphs(const Graph& graph)
    : graph_(graph), index_of_(graph.node_count()), local_(graph.node_count()) {
  // A subgraph should be worth its set-up.
  constexpr std::size_t kPackedSize = 512;
  constexpr std::size_t kLargeComponent = 128;

  std::vector<Node> packed;
  for (std::vector<Node>& component : clustered_components(graph)) {
    if (component.size() >= kLargeComponent) {
      members_.push_back(std::move(component));
      continue;
    }
    packed.insert(packed.end(), component.begin(), component.end());
    if (packed.size() >= kPackedSize) members_.push_back(std::exchange(packed, {}));
  }
  if (!packed.empty()) members_.push_back(packed);

  for (std::int32_t index = 0; index < std::ssize(members_); ++index) {
    for (Node place = 0; place < std::ssize(members_[index]); ++place) {
      index_of_[members_[index][place]] = index;
      local_[members_[index][place]] = place;
    }
  }
}

Graph Subgraphs::extract(std::size_t index) const {
  std::vector<std::int64_t> offsets{0};
  for (const Node node : members_[index]) offsets.push_back(offsets.back() + graph_.degree(node));
  std::vector<Node> neighbours;
  neighbours.reserve(offsets.back());
  for (const Node node : members_[index]) {
    for (const Node other : graph_.neighbours(node)) neighbours.push_back(local_[other]);
    std::sort(neighbours.end() - graph_.degree(node), neighbours.end());
  }
  return {graph_.comm(), std::move(offsets), std::move(neighbours)};
}

}  // namespace qlp
