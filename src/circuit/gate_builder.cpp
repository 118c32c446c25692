#include "circuit/gate_builder.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>

namespace qlp {
namespace {

// The values below `count` fall into one block for each 1 in its binary form: 0 to 10 are the
// blocks 0xxx, 100x and 1010. Rotations choose a block from the top down, in proportion to its
// size. Hadamard gates then free the bits marked x, from the bottom up.
std::vector<Gate> spreading_gates(Register qubits, std::uint32_t count) {
  std::vector<Gate> rotations;
  std::vector<Gate> hadamards;
  // This control holds if no block of a higher bit was chosen.
  std::optional<Control> in_later_block;
  const int always_free = std::countr_zero(count);
  for (int bit = qubits.size - 1; bit >= 0; --bit) {
    Gate hadamard{Gate::kHadamard, qubits[bit]};
    if (bit >= always_free && in_later_block) hadamard.controls.push_back(!*in_later_block);
    if (bit < always_free || in_later_block) hadamards.push_back(hadamard);

    const std::uint32_t block = 1U << bit;
    const std::uint32_t later = count % block;
    if ((count & block) == 0 || later == 0) continue;
    Gate rotation{Gate::kRotateY, qubits[bit], {}, 2 * std::atan(std::sqrt(1.0 * later / block))};
    if (in_later_block) rotation.controls.push_back(*in_later_block);
    rotations.push_back(rotation);
    in_later_block = Control{qubits[bit]};
  }
  rotations.insert(rotations.end(), hadamards.rbegin(), hadamards.rend());
  return rotations;
}

}  // namespace

void GateBuilder::flip(std::span<const Control> controls, int first_target, std::uint64_t targets) {
  if (targets == 0) return;
  if (controls.size() < 2)
    return add({Gate::kX, first_target, {controls.begin(), controls.end()}, 0, targets});

  // Only one target gets the costly gates. The others copy it before and after, and so flip exactly
  // where it has changed.
  const int leader = first_target + std::countr_zero(targets);
  const Gate copy{Gate::kX, first_target, {Control{leader}}, 0, targets & (targets - 1)};
  add(copy);
  if (controls.size() == 2) {
    add({Gate::kX, leader, {controls[0], controls[1]}});
  } else {
    flip_by_ladder(controls, leader);
  }
  add(copy);
}

// This takes 4 (k - 2) Toffoli gates for k controls. Each rung is applied before and after the
// rungs below it, so it flips its qubit exactly where they flipped theirs. A second ladder, without
// the top rung, restores the borrowed qubits.
void GateBuilder::flip_by_ladder(std::span<const Control> controls, int target) {
  const std::size_t top = controls.size() - 1;
  const auto rung = [&](std::size_t k) {
    const Control below = k == 1 ? controls[0] : Control{borrowable_.at(k - 2)};
    add({Gate::kX, k == top ? target : borrowable_.at(k - 1), {controls[k], below}});
  };
  for (const std::size_t height : {top, top - 1}) {
    for (std::size_t k = height; k > 1; --k) rung(k);
    for (std::size_t k = 1; k <= height; ++k) rung(k);
  }
}

// Adds a rotation with one more control. A flip between its two halves reverses the second half, so
// the halves add up where all controls hold, and cancel elsewhere.
void GateBuilder::add_under(Control condition, const Gate& gate) {
  if (gate.controls.empty())
    return add({Gate::kRotateY, gate.first_target, {condition}, gate.angle});
  for (const double half : {gate.angle / 2, -gate.angle / 2}) {
    add({Gate::kRotateY, gate.first_target, {}, half});
    add({Gate::kX, gate.first_target, {condition, gate.controls.front()}});
  }
}

void GateBuilder::spread(Register qubits, std::uint32_t count, Direction direction,
                         std::optional<Control> condition) {
  std::vector<Gate> gates = spreading_gates(qubits, count);
  if (direction == Direction::kBackwards) std::ranges::reverse(gates);
  for (Gate& gate : gates) {
    // Each Hadamard gate here acts on a qubit at 0, where a quarter turn has the same effect. Under
    // a condition it becomes that turn, since `add_under` takes only rotations.
    if (condition && gate.kind == Gate::kHadamard) gate.angle = std::numbers::pi / 2;
    if (direction == Direction::kBackwards) gate.angle = -gate.angle;
    condition ? add_under(*condition, gate) : add(gate);
  }
}

}  // namespace qlp
