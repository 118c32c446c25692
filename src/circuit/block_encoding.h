#pragma once

#include <cstdint>
#include <vector>

#include "circuit/edge_reversal.h"
#include "graph/hamiltonian.h"

namespace qlp {

/// A `BlockEncoding` holds H divided by this number, so a walk of duration t takes about t times
/// this many steps.
inline std::int32_t steps_per_time(Hamiltonian::Kind hamiltonian, std::int32_t max_degree) {
  return hamiltonian == Hamiltonian::kNormalized ? 1 : max_degree;
}

/// How often a circuit of this many steps reads or erases a node's degree. The degree is erased
/// before each move along an edge and read after it, and also read first and erased last.
inline std::int64_t degree_queries(Hamiltonian::Kind hamiltonian, std::int64_t steps) {
  return hamiltonian == Hamiltonian::kNormalized ? 2 * steps + 2 : 0;
}

/// The operator P†RP, where R is the `EdgeReversal` and P spreads `slot` evenly over some values.
/// It is its own inverse. Between states whose `slot` and `vacant` are 0, it equals a matrix X:
///
/// | Hamiltonian | P spreads over          | At a vacant slot, R | X             |
/// | A           | k_max values            | flips `vacant`      | A / k_max     |
/// | L = D - A   | k_max values            | does nothing        | 1 - L / k_max |
/// | normalised  | the target's own degree | flips `vacant`      | H             |
class BlockEncoding {
 public:
  /// The calling rank holds all of the graph, which is unweighted. `slots` is k_max, but at
  /// least 1.
  BlockEncoding(const Hamiltonian& hamiltonian, std::int32_t slots, const Registers& registers);

  /// If P needs the target's degree, the register `entry` holds that degree less 1 between steps.
  /// Call this before the first step to write it there, and after the last step to erase it.
  void toggle_degree(GateBuilder& gates) const { degrees_.look_up(gates); }

  /// Applies P†RP where `condition`, which has at most one control, holds.
  void build(GateBuilder& gates, const Controls& condition) const;

 private:
  void spread_slot(GateBuilder& gates, GateBuilder::Direction direction) const;

  Registers registers_;
  std::int32_t slots_;
  bool spreads_by_degree_;
  EdgeReversal reversal_;
  // These two are empty unless P spreads over the degree. The table holds each degree less 1.
  Table degrees_;
  std::vector<std::int32_t> distinct_degrees_;
};

}  // namespace qlp
