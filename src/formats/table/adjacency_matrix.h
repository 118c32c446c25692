#pragma once

#include "formats/table/table_sample.h"

namespace qlp {

/// Whether a table is a dense matrix. Fails where it could as well be an edge list.
bool is_adjacency_matrix(const Reading& reading, const TableSample& sample);

/// Reads a square table of numbers, with or without names above and beside it.
void read_adjacency_matrix(Reading& reading, const TableSample& sample);

}  // namespace qlp
