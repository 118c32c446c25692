#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/graph.h"
#include "walk/chebyshev/kernels.h"

namespace qlp {

/// Which of a rank's rows of A a block stores, in what order, and their pattern in that order.
class RowLayout {
 public:
  /// All the rank's rows, roughly in the given order. Rows of other ranks are numbered after them,
  /// by their place among the ascending `ghosts`.
  RowLayout(const Graph& graph, std::vector<Node> order, std::span<const Node> ghosts);
  /// No rows of this whole graph, until `surround` picks some.
  explicit RowLayout(const Graph& graph) : positions_(graph.node_count()) {}

  /// Takes the rows within so many hops of the sources, nearest first. A walk of that many steps is
  /// 0 in all others, which share position 0: an extra row without neighbours.
  void surround(const Graph& graph, std::span<const Node> sources, std::size_t hops);

  std::size_t rows() const { return degrees_.size(); }
  /// For each of the rank's rows.
  const std::vector<Node>& positions() const { return positions_; }
  /// The leading rows that a walk can have reached after so many steps.
  Pattern reached_after(std::size_t steps) const {
    return {steps < rows_within_.size() ? rows_within_[steps] : rows(), degrees_.data(),
            columns_.data()};
  }

 private:
  std::vector<Node> positions_;
  std::vector<std::uint32_t> degrees_;
  std::vector<std::uint32_t> columns_;
  // Of `surround`: the node at each position, and the number of rows by hops.
  std::vector<Node> nodes_;
  std::vector<std::size_t> rows_within_;
};

}  // namespace qlp
