#pragma once

#include <span>
#include <string>

#include "formats/exchange/attributed_graph.h"

namespace qlp {

/// Parses GML `text`, which has the same lines as `reading.text()`. If `ids` is not empty, a node's
/// id in `text` is a place in that list.
AttributedGraph parse_gml_with_igraph(Reading& reading, std::string text,
                                      std::span<const std::string> ids);

}  // namespace qlp
