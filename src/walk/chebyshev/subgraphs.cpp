#include "walk/chebyshev/subgraphs.h"

#include <algorithm>
#include <array>
#include <utility>

namespace qlp {
namespace {

// Lists components so that neighbours stand close together: the next node is always the one with
// the largest share of its neighbours listed already. A community is thus finished before the list
// moves on, and while the kernel works on it, its rows stay in the first-level cache.
class ClusterOrder {
 public:
  explicit ClusterOrder(const Graph& graph)
      : graph_(graph), listed_neighbours_(graph.node_count()) {}

  /// Empty where that component has been listed before.
  std::vector<Node> component_of(Node root) {
    std::vector<Node> component;
    waiting_[0].push_back(root);
    for (int level = 0; level >= 0;) {
      if (waiting_[level].empty()) {
        --level;
        continue;
      }
      const Node node = waiting_[level].back();
      waiting_[level].pop_back();
      if (std::exchange(listed_neighbours_[node], kListed) == kListed) continue;
      component.push_back(node);
      for (const Node other : graph_.neighbours(node)) {
        if (listed_neighbours_[other] == kListed) continue;
        const auto share =
            static_cast<int>(++listed_neighbours_[other] * kLevels / graph_.degree(other));
        waiting_[share].push_back(other);
        level = std::max(level, share);
      }
    }
    return component;
  }

 private:
  static constexpr std::int64_t kLevels = 64;
  static constexpr std::int32_t kListed = -1;

  const Graph& graph_;
  std::vector<std::int32_t> listed_neighbours_;
  // By share. A node is added again each time its share rises.
  std::array<std::vector<Node>, kLevels + 1> waiting_;
};

}  // namespace

Subgraphs::Subgraphs(const Graph& graph)
    : graph_(graph), index_of_(graph.node_count()), local_(graph.node_count()) {
  // A subgraph should be worth its set-up.
  constexpr std::size_t kPackedSize = 512;
  constexpr std::size_t kLargeComponent = 128;

  ClusterOrder order(graph);
  std::vector<Node> packed;
  for (Node root = 0; root < graph.node_count(); ++root) {
    const std::vector<Node> component = order.component_of(root);
    if (component.size() >= kLargeComponent) {
      members_.push_back(component);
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
