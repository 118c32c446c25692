#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph.h"

namespace qlp::test {

/// A graph as plain data, the same on every rank.
struct EdgeList {
  Node nodes = 0;
  std::vector<Edge> edges;

  Graph on(Comm comm) const;
  /// Collective.
  static EdgeList of(const Graph& graph);
};

/// Node 0 is the hub.
EdgeList star(Node leaves);
EdgeList complete(Node nodes);
EdgeList cycle(Node nodes);
EdgeList path(Node nodes);
/// A square lattice, with its nodes numbered at random.
EdgeList shuffled_grid(Node side);
EdgeList hypercube(int dimensions);
/// Each pair is an edge with this probability.
EdgeList random_graph(Node nodes, double probability, std::uint64_t seed);
/// A random core with hubs, trees, twin leaves and twins of both kinds, beside small components
/// that are nothing else. The nodes are numbered at random.
EdgeList reducible_graph(Node core_nodes, std::uint64_t seed);
/// `b` beside `a`, with its nodes numbered after a's.
EdgeList disjoint_union(EdgeList a, const EdgeList& b);

}  // namespace qlp::test
