// GML, through igraph.

#include <algorithm>
#include <string_view>

#include "formats/exchange/igraph_reader.h"
#include "formats/format.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

// Removes and returns the next word, string or bracket. Empty at the end.
std::string_view take_gml_token(std::string_view& text) {
  for (;;) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    if (!text.starts_with('#')) break;
    take_line(text);
  }
  if (text.empty()) return text;
  const std::size_t end = text[0] == '"'
                              ? std::min(text.find('"', 1), text.size() - 1) + 1
                              : std::max<std::size_t>(text.find_first_of(" \t\n[]\""), 1);
  const std::string_view token = text.substr(0, end);
  text.remove_prefix(token.size());
  return token;
}

// A few keys such as Creator may come before "graph [".
bool is_gml(std::string_view head) {
  for (int key = 0; key < 8; ++key) {
    const std::string_view name = take_gml_token(head);
    if (take_gml_token(head) == "[") return name == "graph";
  }
  return false;
}

// igraph reads the first graph and ignores any other, and it recurses as deep as lists nest.
void check_gml_structure(const Reading& reading) {
  constexpr int kDeepest = 32;
  std::string_view rest = reading.text();
  int depth = 0;
  int graphs = 0;
  for (std::string_view token; !(token = take_gml_token(rest)).empty();) {
    depth += (token == "[") - (token == "]");
    if (depth > kDeepest) reading.fail_at(token, "nests lists more than 32 deep");
    if (depth == 0 && token == "graph" && ++graphs > 1) {
      reading.fail_at(token, "starts a second network. Save each in a file of its own");
    }
  }
  if (depth > 0) reading.fail("a list has no closing bracket: is the file truncated?");
}

void read_gml(Reading& reading) {
  check_gml_structure(reading);
  // igraph replaces named entities but not numeric ones. This leaves all to be replaced in one
  // pass.
  read_with_igraph(
      reading, replace_all(reading.text(), "&", "&amp;"),
      {igraph_read_graph_gml, [](std::string_view /*attribute*/, std::string_view value) {
         return unescaped(value, Entities::kXml);
       }});
}

}  // namespace

Format gml_format() {
  return {"gml", {".gml"}, {"node_label"}, is_gml, read_gml};
}

}  // namespace qlp
