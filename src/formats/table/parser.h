#pragma once

#include <cstdint>

#include "formats/reading.h"
#include "formats/table/layout.h"

namespace qlp {

/// Adds the nodes and edges of a table to `reading`, and returns the number of rows. It guesses
/// nothing: a row that does not fit the layout is an error.
std::int64_t parse_table(Reading& reading, TableLayout layout);

}  // namespace qlp
