#include "walk/pieces.h"

#include <utility>

namespace qlp {

Pieces::Pieces(const Graph& graph)
    : graph_(graph), piece_of_(graph.node_count()), local_(graph.node_count()) {
  // A piece should be worth its set-up.
  constexpr std::size_t kPackedSize = 512;
  constexpr std::size_t kLargeComponent = 128;

  std::vector<bool> seen(graph.node_count());
  std::vector<Node> packed;
  std::vector<Node> component;
  for (Node root = 0; root < graph.node_count(); ++root) {
    if (seen[root]) continue;
    seen[root] = true;
    component = {root};
    for (std::size_t next = 0; next < component.size(); ++next) {
      for (const Node other : graph.neighbours(component[next])) {
        if (!seen[other]) component.push_back(other);
        seen[other] = true;
      }
    }
    if (component.size() >= kLargeComponent) {
      members_.push_back(component);
      continue;
    }
    packed.insert(packed.end(), component.begin(), component.end());
    if (packed.size() >= kPackedSize) members_.push_back(std::exchange(packed, {}));
  }
  if (!packed.empty()) members_.push_back(packed);

  for (std::int32_t piece = 0; piece < std::ssize(members_); ++piece) {
    for (Node place = 0; place < std::ssize(members_[piece]); ++place) {
      piece_of_[members_[piece][place]] = piece;
      local_[members_[piece][place]] = place;
    }
  }
}

Graph Pieces::subgraph(std::size_t piece) const {
  std::vector<std::int64_t> offsets{0};
  for (const Node node : members_[piece]) offsets.push_back(offsets.back() + graph_.degree(node));
  std::vector<Node> neighbours;
  neighbours.reserve(offsets.back());
  for (const Node node : members_[piece]) {
    for (const Node other : graph_.neighbours(node)) neighbours.push_back(local_[other]);
    std::sort(neighbours.end() - graph_.degree(node), neighbours.end());
  }
  return {graph_.comm(), std::move(offsets), std::move(neighbours)};
}

}  // namespace qlp
