#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph.h"

namespace qlp {

/// A whole graph cut between its components, since a walk never leaves its own. A large component
/// is a subgraph by itself, and small ones are packed together. Within a subgraph, nodes are
/// numbered so that neighbours are close in memory.
class Subgraphs {
 public:
  /// `graph` is on one rank, and must outlive this object.
  explicit Subgraphs(const Graph& graph);

  std::size_t size() const { return members_.size(); }
  std::size_t index_of(Node node) const { return index_of_[node]; }
  /// A node's number within its subgraph.
  Node local(Node node) const { return local_[node]; }
  Graph extract(std::size_t index) const;

 private:
  const Graph& graph_;
  std::vector<std::vector<Node>> members_;
  std::vector<std::int32_t> index_of_;
  std::vector<Node> local_;
};

}  // namespace qlp
