#include "circuit/edge_reversal.h"

#include <bit>
#include <vector>

namespace qlp {

EdgeReversal::EdgeReversal(const Graph& graph, const Registers& registers, AtVacantSlot at_vacant)
    : registers_(registers), at_vacant_(at_vacant), table_(registers, 0, registers.slot.size) {
  const auto address = [&](std::uint64_t node, std::uint64_t slot) {
    return node << registers.slot.size | slot;
  };
  // Lists of neighbours ascend, and so does this loop. So the number of times that a neighbour has
  // been named so far is the place of `node` in that neighbour's list.
  std::vector<std::int32_t> times_named(graph.node_count());
  table_.reserve(graph.local_entries());
  for (Node node = 0; node < graph.node_count(); ++node) {
    std::int32_t slot = 0;
    for (const Node neighbour : graph.neighbours(node))
      table_.add(address(node, slot++) ^ address(neighbour, times_named[neighbour]++));
    table_.end_list();
  }
}

void EdgeReversal::build(GateBuilder& gates, const Controls& condition) const {
  const int address_bits = registers_.entry.size;
  const std::uint64_t flag = at_vacant_ == AtVacantSlot::kFlipFlag ? 1 : 0;
  // The first lookup takes this flip back wherever it finds an entry.
  gates.flip({condition.data(), condition.size()}, registers_.vacant.first, flag);
  table_.look_up(gates, condition, flag << address_bits);
  for (int bit = 0; bit < address_bits; ++bit)
    gates.add({Gate::kX, registers_.address_qubit(bit), {Control{registers_.entry[bit]}}});
  table_.look_up(gates, condition);
}

int neighbour_queries_per_reversal(std::int32_t max_degree) {
  const int bisection_steps = std::bit_width(static_cast<std::uint32_t>(max_degree - 1));
  return 4 * bisection_steps + 2;
}

}  // namespace qlp
