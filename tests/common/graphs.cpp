#include "common/graphs.h"

#include <algorithm>
#include <bit>

#include "support/random.h"

namespace qlp::test {
namespace {

template <typename Predicate>
EdgeList pairs_where(Node nodes, Predicate joined) {
  EdgeList list{nodes, {}};
  for (Node i = 0; i < nodes; ++i) {
    for (Node j = i + 1; j < nodes; ++j) {
      if (joined(i, j)) list.edges.push_back({i, j});
    }
  }
  return list;
}

}  // namespace

Graph EdgeList::on(Comm comm) const {
  std::vector<Edge> sorted;
  sorted.reserve(edges.size());
  for (const auto [i, j] : edges) sorted.push_back({std::min(i, j), std::max(i, j)});
  std::sort(sorted.begin(), sorted.end());
  return Graph::from_edges(comm, nodes, sorted);
}

EdgeList EdgeList::of(const Graph& graph) {
  return {graph.node_count(), graph.comm().concatenate(graph.local_edges())};
}

EdgeList star(Node leaves) {
  return pairs_where(leaves + 1, [](Node i, Node) { return i == 0; });
}

EdgeList complete(Node nodes) {
  return pairs_where(nodes, [](Node, Node) { return true; });
}

EdgeList cycle(Node nodes) {
  return pairs_where(nodes, [&](Node i, Node j) { return j - i == 1 || j - i == nodes - 1; });
}

EdgeList path(Node nodes) {
  return pairs_where(nodes, [](Node i, Node j) { return j - i == 1; });
}

EdgeList shuffled_grid(Node side) {
  EdgeList grid{side * side};
  const Permutation shuffle(digest_of("grid"), grid.nodes);
  const auto join = [&](Node a, Node b) {
    const auto first = static_cast<Node>(shuffle(a));
    const auto second = static_cast<Node>(shuffle(b));
    grid.edges.push_back({std::min(first, second), std::max(first, second)});
  };
  for (Node node = 0; node < grid.nodes; ++node) {
    if (node % side > 0) join(node, node - 1);
    if (node >= side) join(node, node - side);
  }
  return grid;
}

EdgeList hypercube(int dimensions) {
  return pairs_where(1 << dimensions, [](Node i, Node j) {
    return std::has_single_bit(static_cast<unsigned>(i ^ j));
  });
}

EdgeList random_graph(Node nodes, double probability, std::uint64_t seed) {
  Random random(digest_of(seed, "test graph"));
  return pairs_where(nodes, [&](Node, Node) { return random.uniform() < probability; });
}

EdgeList disjoint_union(EdgeList a, const EdgeList& b) {
  for (const Edge edge : b.edges) a.edges.push_back({edge.first + a.nodes, edge.second + a.nodes});
  a.nodes += b.nodes;
  return a;
}

}  // namespace qlp::test
