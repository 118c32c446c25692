#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/reading.h"
#include "formats/table/layout.h"

/// Whatever the options, a table may give a graph that the user does not mean. These checks look
/// for the signs of that, and warn with the option to give.
namespace qlp {

/// True for 1, yes and the like; false for 0, -1, no and the like; and nothing for any other cell.
std::optional<bool> parse_verdict(std::string_view cell);

/// Watches the rows that the parser makes into edges.
class RowChecks {
 public:
  RowChecks(Reading& reading, const TableLayout& layout) : reading_(reading), layout_(layout) {}

  /// `edge` has provisional numbers.
  void add_edge(Edge edge, const Row& row);
  /// Fails where the graph is probably wrong.
  void finish();

 private:
  void check_verdicts();
  void check_shared_numbers();

  Reading& reading_;
  const TableLayout& layout_;
  std::int64_t edges_ = 0;
  // The cells of the column of verdicts that say no and yes, how they are spelt, and the others.
  std::array<std::int64_t, 2> verdicts_{};
  std::array<std::string, 2> spellings_{"0", "1"};
  std::int64_t other_cells_ = 0;
  // Of the edges between whole numbers: how many fall, are loops and rise, and each end's highest.
  std::array<std::int64_t, 3> directions_{};
  std::array<Node, 2> highest_{};
};

/// Warns if an edge list gave no edge, or all possible edges.
void check_density(ParsedNetwork& parsed);

}  // namespace qlp
