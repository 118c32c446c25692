#include "circuit/block_encoding.h"

#include <algorithm>

#include "support/lists.h"

namespace qlp {

// An isolated node gets one slot, which is vacant, and so has a zero row.
BlockEncoding::BlockEncoding(const Hamiltonian& hamiltonian, std::int32_t slots,
                             const Registers& registers)
    : registers_(registers),
      slots_(slots),
      spreads_by_degree_(hamiltonian.kind() == Hamiltonian::kNormalized),
      reversal_(hamiltonian.graph(), registers,
                hamiltonian.kind() == Hamiltonian::kLaplacian
                    ? EdgeReversal::AtVacantSlot::kStay
                    : EdgeReversal::AtVacantSlot::kFlipFlag),
      degrees_(registers, registers.slot.size, registers.target.size) {
  if (!spreads_by_degree_) return;
  distinct_degrees_ = hamiltonian.graph().degrees();
  for (const std::int32_t degree : distinct_degrees_) degrees_.add(std::max(degree - 1, 0));
  degrees_.end_list();
  sort_distinct(distinct_degrees_);
  std::erase_if(distinct_degrees_, [](std::int32_t degree) { return degree < 2; });
}

void BlockEncoding::build(GateBuilder& gates, const Controls& condition) const {
  spread_slot(gates, GateBuilder::Direction::kForwards);
  toggle_degree(gates);
  reversal_.build(gates, condition);
  toggle_degree(gates);
  spread_slot(gates, GateBuilder::Direction::kBackwards);
}

// For each degree in turn, a spare qubit of `entry` shows whether the target has that degree.
void BlockEncoding::spread_slot(GateBuilder& gates, GateBuilder::Direction direction) const {
  if (!spreads_by_degree_) return gates.spread(registers_.slot, slots_, direction);
  const int has_degree = registers_.entry[registers_.slot.size];
  for (const std::int32_t degree : distinct_degrees_) {
    std::vector<Control> bits;
    bits.reserve(registers_.slot.size);
    for (int bit = 0; bit < registers_.slot.size; ++bit)
      bits.push_back({registers_.entry[bit], ((degree - 1) >> bit & 1) != 0});
    gates.flip(bits, has_degree);
    gates.spread(registers_.slot, degree, direction, Control{has_degree});
    gates.flip(bits, has_degree);
  }
}

}  // namespace qlp
