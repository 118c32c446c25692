#pragma once

#include <vector>

#include "formats/network_file.h"

/// From a file's edges to a graph by radix sorts alone. A large file's edges come in no useful
/// order, and putting each straight into its row would miss the cache every time.
namespace qlp {

/// Drops loops and repeats, counting them in `report`, and puts the rest in canonical order.
void simplify_edges(std::vector<Edge>& edges, Node node_count, ReadReport& report);

/// Collective: as `Graph::from_edges`, for edges in canonical order.
Graph graph_from_sorted_edges(Comm comm, Node node_count, const std::vector<Edge>& edges);

}  // namespace qlp
