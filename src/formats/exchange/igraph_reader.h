#pragma once

#include <igraph.h>

#include <cstdio>
#include <string>
#include <string_view>

#include "formats/reading.h"

namespace qlp {

/// One of igraph's parsers, and how to undo what it leaves escaped.
struct IgraphParser {
  igraph_error_t (*parse)(igraph_t* graph, std::FILE* file);
  std::string (*unescape)(std::string_view attribute, std::string_view value);
};

/// Parses `text`, which has the same lines as `reading.text()`. Labels come from the attribute
/// that the user chose, else from "label" or "name" if that tells the nodes apart, else from "id".
void read_with_igraph(Reading& reading, std::string text, const IgraphParser& parser);

}  // namespace qlp
