#pragma once

#include <optional>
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
  /// The header's names, each above its column. R writes none above the names of its rows.
  Row names;

  /// By name, or by number from 1. Fails if there is no such name; `purpose` says what it was for.
  std::size_t column(const Reading& reading, std::string_view wanted,
                     std::string_view purpose) const;
};

/// Whether a format always has its nodes in the first two columns.
enum class FirstColumns { kInDoubt, kAreNodes };

/// Picks the node columns. Fails, naming the option that settles it, where the rows look like
/// something other than an edge list with those columns.
TableLayout find_table_layout(Reading& reading, const TableSample& sample, const TableTop& top,
                              FirstColumns first_columns);

}  // namespace qlp
