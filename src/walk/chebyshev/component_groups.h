#pragma once

#include <vector>

#include "graph/graph.h"

namespace qlp {

/// A whole graph cut between its components, since a walk never leaves its own. A large component
/// is a piece by itself, and small ones are packed together. Within a piece, nodes are numbered
/// so that neighbours are close in memory.
class Pieces {
 public:
  /// `graph` is on one rank, and must outlive this object.
  explicit Pieces(const Graph& graph);

  std::size_t size() const { return members_.size(); }
  std::size_t piece_of(Node node) const { return piece_of_[node]; }
  /// A node's number within its piece.
  Node local(Node node) const { return local_[node]; }
  Graph subgraph(std::size_t piece) const;

 private:
  const Graph& graph_;
  std::vector<std::vector<Node>> members_;
  std::vector<std::int32_t> piece_of_;
  std::vector<Node> local_;
};

}  // namespace qlp
