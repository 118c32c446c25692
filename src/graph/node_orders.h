#pragma once

#include <vector>

#include "graph/graph.h"

/// Orders of the nodes of a whole graph, on one rank, in which near nodes stand close together.
namespace qlp {

/// The components, each listed so that a product with A reads few rows that are not in the cache.
std::vector<std::vector<Node>> clustered_components(const Graph& graph);

/// All nodes, such that each `size` of them in turn make a compact patch.
///
/// The tasks of a run folder each walk a stretch of this order, so it must never change.
std::vector<Node> patch_order(const Graph& graph, Node size);

}  // namespace qlp
