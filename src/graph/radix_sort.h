#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph.h"

namespace qlp {

/// Sorts stably by one end of the edges, which is below `bound`. On a large graph this beats
/// putting each edge straight into its row, which would miss the cache every time.
void radix_sort(std::vector<Edge>& edges, std::vector<Edge>& scratch, Node Edge::*end,
                std::uint32_t bound);

}  // namespace qlp
