#pragma once

#include <span>
#include <vector>

#include "graph/graph.h"

namespace qlp {

/// The special entries of one column, as ascending offsets into this rank's rows.
struct MarkedRows {
  /// The diagonal and the training edges, which are useless as predictions.
  std::vector<Node> useless;
  std::vector<Node> held_out;
};

/// Collective: the marks of each source's column. The two graphs have the same rows.
std::vector<MarkedRows> mark_rows(const Graph& graph, const Graph& held_out,
                                  std::span<const Node> sources);

}  // namespace qlp
