#pragma once

#include <cstdint>

#include "circuit/table.h"
#include "graph/graph.h"

namespace qlp {

/// The oracle R, which reverses an edge. If u is v's neighbour number l, and v is u's neighbour
/// number l', it takes the address (v, l) to (u, l'). If v has no neighbour number l, it flips
/// `vacant` instead, or does nothing. R is its own inverse.
///
/// A table holds, for each end of each edge, the bits in which the two addresses differ. R looks
/// that entry up, and adds it to the address. Both ends have the same entry, so a second lookup
/// erases it.
class EdgeReversal {
 public:
  static constexpr int kLookups = 2;
  enum class AtVacantSlot { kFlipFlag, kStay };

  /// The calling rank holds all of `graph`.
  EdgeReversal(const Graph& graph, const Registers& registers,
               AtVacantSlot at_vacant = AtVacantSlot::kFlipFlag);

  /// Applies R where `condition`, which has at most one control, holds.
  void build(GateBuilder& gates, const Controls& condition) const;

 private:
  Registers registers_;
  AtVacantSlot at_vacant_;
  Table table_;
};

/// How many of the paper's neighbour queries could do the work of R, if the lists are sorted. That
/// query keeps l, so R must find l' by one bisection and erase l by another. Each step of a
/// bisection asks twice, to read a neighbour and to erase it. Two more queries read u and erase v.
int neighbour_queries_per_reversal(std::int32_t max_degree);

}  // namespace qlp
