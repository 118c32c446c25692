#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table/table_layout.h"

namespace qlp {

/// How a database's edge lists differ from the plain one.
struct EdgeListDialect {
  /// Unless the user says otherwise.
  bool bipartite = false;
  FirstColumns first_columns = FirstColumns::kInDoubt;
  /// Whether rows remove edges too (see `EdgeHistory`), and whether they then have a direction.
  bool dynamic = false;
  bool directed = false;
  /// The rows that the file claims to have.
  std::int64_t declared_rows = 0;
  /// If set, gives the label for a node whose cell, in `column`, is "-".
  std::function<std::string(const Row& header, const Row& row, std::size_t column)> name_missing;
};

/// Reads a table that has an edge in each row.
void read_edge_list(Reading& reading, const EdgeListDialect& dialect);

/// The reader options that apply to it.
std::vector<std::string_view> edge_list_options();

}  // namespace qlp
