#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "formats/table/edge_table.h"

/// Whatever the options, a table may give a graph that the user does not mean. These checks look
/// for signs of such a graph, and warn with the option to give.
namespace qlp {

/// The column that is likeliest to say whether a row is an edge, of those that no option uses.
std::optional<std::size_t> find_verdict_column(const EdgeTable& table);

/// Watches the rows that the parser makes into edges.
struct RowChecks {
  Reading& reading;
  const TableLayout& layout;
  std::int64_t edges = 0;
  /// How many verdicts say no and yes, how each is spelt, and how many cells say neither.
  std::array<std::int64_t, 2> verdicts{};
  std::array<std::string, 2> spellings{"0", "1"};
  std::int64_t other_cells = 0;
  /// Of the edges between whole numbers, how many go to a lower, the same and a higher number.
  std::array<std::int64_t, 3> directions{};
  /// The highest number at each end of those edges.
  std::array<Node, 2> highest{};

  /// `edge` has provisional numbers.
  void add_edge(Edge edge, const Row& row);
  /// Call both after the last row. `check_verdicts` fails where the graph is probably wrong.
  void check_verdicts() const;
  void check_shared_numbers() const;
};

/// Warns if an edge list gave no edge, or all possible edges.
void check_density(ParsedNetwork& parsed);

}  // namespace qlp
