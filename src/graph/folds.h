#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph.h"
#include "support/random.h"

namespace qlp {

/// Stands for "no edge is held out" where a fold number is expected.
constexpr int kWholeGraph = -1;

/// Two graphs on all N nodes, with their rows divided in the same way.
struct Split {
  Graph training;
  Graph held_out;
};

/// Assigns a graph's edges at random to folds whose sizes differ by at most one. This depends
/// on the edges and the seed alone, and no rank needs to see all the edges.
class Folds {
 public:
  /// Collective. `graph` must outlive this object.
  Folds(const Graph& graph, int count, std::int64_t seed);

  /// The fold of the edge at this place in the canonical order.
  int fold_of(std::int64_t edge) const { return static_cast<int>(shuffle_(edge) % count_); }

  /// Collective. Holds out one fold, or nothing for `kWholeGraph`.
  Split split(int fold) const;

 private:
  const Graph& graph_;
  int count_;
  Permutation shuffle_;
};

/// Collective: for each node, the canonical index of its first edge to a higher node; then |E|.
std::vector<std::int64_t> first_edge_indices(const Graph& graph);

}  // namespace qlp
