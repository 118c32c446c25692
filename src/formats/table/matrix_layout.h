#pragma once

#include <optional>
#include <string_view>

#include "formats/table/sample.h"

namespace qlp {

/// A number, true or false. An empty cell is a zero.
std::optional<double> matrix_entry(std::string_view cell);

/// Whether a table is a dense matrix. Fails where it could as well be an edge list.
bool is_adjacency_matrix(const Reading& reading, const TableSample& sample);

/// Tells a matrix's entries from the titles and names around them.
TableLayout find_matrix_layout(Reading& reading, const TableSample& sample);

}  // namespace qlp
