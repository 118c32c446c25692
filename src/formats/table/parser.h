#pragma once

#include <cstdint>
#include <functional>

#include "formats/reading.h"
#include "formats/table/layout.h"

namespace qlp {

/// Takes the edges of an edge list in place of the reading, each with its row.
using EdgeSink = std::function<void(Edge, const Row&)>;

/// Adds the nodes and edges of a table to `reading`, and returns the number of rows. It guesses
/// nothing: a row that does not fit the layout is an error.
std::int64_t parse_table(Reading& reading, TableLayout layout, const EdgeSink& sink = {});

}  // namespace qlp
