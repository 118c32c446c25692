#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "formats/table/table_top.h"

namespace qlp {

/// How to take edges from a table.
struct TableLayout {
  NodeColumns columns{0, 1};
  /// A row with more cells than this may have a separator inside a label.
  std::size_t widest = std::string_view::npos;
  /// Where the network is split by time.
  std::optional<std::size_t> time;
};

/// Picks the node columns. Fails, naming the option that settles it, where the rows look like
/// something other than an edge list with those columns.
TableLayout find_table_layout(Reading& reading, const TableSample& sample, const TableTop& top);

}  // namespace qlp
