#pragma once

#include <vector>

#include "formats/network_file.h"

namespace qlp {

/// Drops loops and repeats, counting them in `report`, and puts the rest in canonical order.
void simplify_edges(std::vector<Edge>& edges, Node node_count, ReadReport& report);

}  // namespace qlp
