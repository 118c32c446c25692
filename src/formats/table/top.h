#pragma once

#include <optional>
#include <string_view>

#include "formats/reading.h"
#include "formats/table/sample.h"

namespace qlp {

/// What stands above the edges of a table.
struct TableTop {
  /// The rows of the sample that are not edges.
  std::size_t rows = 0;
  /// One of those rows, or a comment without its mark.
  std::optional<Row> header;
  /// Where the header's names settle them.
  std::optional<NodeColumns> columns;
};

/// Tells titles and a header from edges, and notes what it decided. Where it could be either,
/// it fails and names the option that settles it.
TableTop find_table_top(Reading& reading, const TableSample& sample);

/// By its name in the header, or its number from 1. The result counts from 0.
std::optional<std::size_t> find_column(std::string_view wanted, const Row& header);

/// The columns that the option `columns` picks from this header, if it has them.
std::optional<NodeColumns> chosen_columns(const ReadChoices& choices, const Row& header);

}  // namespace qlp
