#pragma once

#include <boost/container/static_vector.hpp>

#include <cstdint>
#include <vector>

#include "circuit/gate_builder.h"
#include "circuit/registers.h"

namespace qlp {

/// A few controls that must all hold. A lookup needs the most of them.
using Controls = boost::container::static_vector<Control, Registers::kUnstoredLevels + 2>;

/// A classical table that a circuit reads in superposition. Without quantum RAM, a lookup has gates
/// for every entry.
///
/// The table consists of lists. The low bits of its address are a place in a list, and the high
/// bits are the number of the list.
class Table {
 public:
  /// The table's address is that of the walk (see `Registers::address_qubit`) from `first_bit` on.
  Table(const Registers& registers, int first_bit, int place_bits)
      : registers_(registers), first_bit_(first_bit), place_bits_(place_bits) {}

  void reserve(std::size_t entries) { entries_.reserve(entries); }
  void add(std::uint64_t entry) { entries_.push_back(entry); }
  void end_list() { first_entry_.push_back(std::ssize(entries_)); }

  /// Where `condition` holds and the address has an entry, flips the bits of that entry and of
  /// `mark`, from the first qubit of the register `entry` on. `condition` has at most one control.
  void look_up(GateBuilder& gates, const Controls& condition = {}, std::uint64_t mark = 0) const;

 private:
  // One pass through the table.
  struct Lookup;

  int address_bits() const { return registers_.entry.size - first_bit_; }
  std::int64_t entries_before(std::uint64_t address) const;

  Registers registers_;
  int first_bit_;
  int place_bits_;
  std::vector<std::int64_t> first_entry_{0};  // for each list, and then the number of entries
  std::vector<std::uint64_t> entries_;        // by ascending address
};

}  // namespace qlp
