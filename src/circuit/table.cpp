#include "circuit/table.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

namespace qlp {

// A lookup visits the binary tree of the addresses depth first, and skips the branches without an
// entry. On entering a branch it computes whether the address lies there, from the same fact about
// the parent and one bit of the address. So the Toffoli gates number about as many as the tree's
// nodes, however long an address is.
struct Table::Lookup {
  const Table& table;
  GateBuilder& gates;
  // These bits are written beside each entry.
  std::uint64_t mark;

  static Controls both(Controls controls, Control further) {
    controls.push_back(further);
    return controls;
  }

  void flip(const Controls& where, int first_target, std::uint64_t targets = 1) const {
    gates.flip({where.data(), where.size()}, first_target, targets);
  }

  // The branch holds the addresses that agree with `first` above `bit`, and has an entry.
  void visit(std::uint64_t first, int bit, const Controls& in_branch) const {
    const Registers& registers = table.registers_;
    const std::uint64_t half = std::uint64_t{1} << bit;
    const std::int64_t middle = table.entries_before(first + half);
    const bool has_low = table.entries_before(first) < middle;
    const bool has_high = middle < table.entries_before(first + 2 * half);
    const Control is_high{registers.address_qubit(table.first_bit_ + bit)};
    const Controls in_low = both(in_branch, !is_high);
    const Controls in_high = both(in_branch, is_high);

    if (bit == 0) {
      // A list fills its places from 0 on, so the lower address has an entry. Writing that for both
      // addresses, and then correcting the higher, takes one Toffoli gate for the two.
      const std::uint64_t low = table.entries_[middle - 1] | mark;
      const std::uint64_t high = has_high ? table.entries_[middle] | mark : 0;
      flip(in_branch, registers.entry.first, low);
      flip(in_high, registers.entry.first, low ^ high);
      return;
    }
    const int level = table.address_bits() - 1 - bit - Registers::kUnstoredLevels;
    if (level < 0) {
      if (has_low) visit(first, bit - 1, in_low);
      if (has_high) visit(first + half, bit - 1, in_high);
      return;
    }
    const int in_child = registers.branch[level];
    flip(has_low ? in_low : in_high, in_child);
    if (has_low) enter(first, bit - 1, in_child);
    if (has_low && has_high) flip(in_branch, in_child);
    if (has_high) enter(first + half, bit - 1, in_child);
    flip(has_high ? in_high : in_low, in_child);
  }

  // Visits a branch that has a qubit of its own.
  void enter(std::uint64_t first, int bit, int in_branch) const {
    GateTotals* totals = gates.totals();
    totals != nullptr ? count(first, bit, *totals) : visit(first, bit, {Control{in_branch}});
  }

  // Adds up the gates of `enter` in one pass over the tree's leaves, many times faster than
  // building them. Each inner node has two Toffoli gates, each fork a CNOT, and each leaf one
  // Toffoli gate unless its two entries are equal.
  void count(std::uint64_t first, int bit, GateTotals& totals) const {
    const std::uint64_t last_place = (std::uint64_t{1} << table.place_bits_) - 1;
    std::int64_t toffolis = 0;
    std::int64_t cnots = -1;  // A tree has one fork fewer than leaves.
    std::optional<std::uint64_t> previous;
    for (std::uint64_t leaf = first; leaf < first + (std::uint64_t{2} << bit);) {
      const std::int64_t place = table.entries_before(leaf);
      const std::int64_t entries = table.entries_before(leaf + 2) - place;
      if (entries == 0) {
        leaf = (leaf | last_place) + 1;
        continue;
      }
      const int new_inner_nodes = previous ? std::bit_width(leaf ^ *previous) - 2 : bit;
      const std::uint64_t low = table.entries_[place] | mark;
      const std::uint64_t high = entries == 2 ? table.entries_[place + 1] | mark : 0;
      const int corrected_bits = std::popcount(low ^ high);
      toffolis += 2 * new_inner_nodes + std::min(corrected_bits, 1);
      cnots += 1 + std::popcount(low) + 2 * std::max(corrected_bits - 1, 0);
      previous = std::exchange(leaf, leaf + 2);
    }
    totals.toffolis += toffolis;
    totals.gates += toffolis + cnots;
  }
};

std::int64_t Table::entries_before(std::uint64_t address) const {
  const std::uint64_t list = address >> place_bits_;
  if (list + 1 >= first_entry_.size()) return first_entry_.back();
  const auto place = static_cast<std::int64_t>(address - (list << place_bits_));
  return std::min(first_entry_[list] + place, first_entry_[list + 1]);
}

void Table::look_up(GateBuilder& gates, const Controls& condition, std::uint64_t mark) const {
  if (!entries_.empty()) Lookup{*this, gates, mark}.visit(0, address_bits() - 1, condition);
}

}  // namespace qlp
