#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph.h"
#include "support/random.h"

namespace qlp {

/// Assigns a graph's edges at random to folds whose sizes differ by at most one. This depends
/// on the edges and the seed alone, and no rank needs to see all the edges.
class Folds {
 public:
  /// Collective.
  Folds(const Graph& graph, int count, std::int64_t seed);

  /// The fold of the edge at this place in the canonical order.
  int fold_of(std::int64_t edge) const { return static_cast<int>(shuffle_(edge) % count_); }

 private:
  int count_;
  Permutation shuffle_;
};

/// Collective: for each node, the canonical index of its first edge to a higher node; then |E|.
std::vector<std::int64_t> first_edge_indices(const Graph& graph);

}  // namespace qlp
