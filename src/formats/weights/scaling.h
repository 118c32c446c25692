#pragma once

#include <filesystem>

#include "formats/network_file.h"

namespace qlp {

/// Collective: the largest weight of an edge, or 1 if the graph has no edge.
double heaviest_edge_weight(const Graph& graph);

/// Collective: a copy of the graph in which every weight is divided by `divisor`.
Graph with_weights_divided(const Graph& graph, double divisor);

/// Collective. Takes a network whose weights are as its file gave them, and gives them this scale.
/// Throws `InputError` if they span so wide a range that their products would be lost.
void scale_weights(NetworkFile& file, WeightScale scale, const std::filesystem::path& path);

}  // namespace qlp
