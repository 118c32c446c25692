// GraphML: read through igraph, and written with each label as its node's id.

#include <algorithm>
#include <cstdio>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/exchange/igraph_reader.h"
#include "formats/format.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

// Moves past the next tag's opening and returns it, such as "<node". Empty at the end.
std::string_view take_tag(std::string_view& text) {
  const auto skip_to = [&](std::string_view mark) {
    text.remove_prefix(std::min(text.find(mark), text.size()));
  };
  for (skip_to("<"); text.starts_with("<!--") || text.starts_with("<![CDATA["); skip_to("<")) {
    skip_to(text[2] == '-' ? "-->" : "]]>");
  }
  const std::string_view tag = text.substr(0, text.find_first_of(" \t\n/><", 1));
  text.remove_prefix(tag.size());
  return tag;
}

bool is_graphml(std::string_view head) {
  if (head.substr(std::min(head.find_first_not_of(" \t\n"), head.size()), 1) != "<") return false;
  std::string_view tag = take_tag(head);
  while (tag.starts_with("<?") || tag.starts_with("<!")) tag = take_tag(head);
  return tag == "<graphml";
}

// igraph passes over these in silence, which would leave a smaller network.
void check_graphml_structure(const Reading& reading) {
  std::string_view rest = reading.text();
  int graphs = 0;
  for (std::string_view tag; !(tag = take_tag(rest)).empty();) {
    if (tag == "<graph" && ++graphs > 1) {
      reading.fail_at(tag,
                      "starts a second or nested graph. Ungroup the nodes, or save each graph in a "
                      "file of its own");
    }
    if (tag == "<hyperedge") reading.fail_at(tag, "is not read: an edge must have two ends");
    if (tag == "<!ENTITY") reading.fail_at(tag, "is not read: replace the entity by its text");
  }
  if (reading.text().rfind("</graphml") == std::string_view::npos) {
    reading.fail("there is no </graphml>: the file is truncated, or is not GraphML");
  }
}

void read_graphml(Reading& reading) {
  check_graphml_structure(reading);
  // A key of this name would take the place of the nodes' own ids.
  std::string text = replace_all(reading.text(), "attr.name=\"id\"", "attr.name=\"id_\"");
  // The text is UTF-8 by now, whatever it declares.
  if (const std::size_t start = text.find_first_not_of(" \t\n");
      text.compare(start, 6, "<?xml ") == 0) {
    const std::size_t end = std::min(text.find('>', start), text.size() - 1) + 1;
    std::replace_if(
        text.data() + start, text.data() + end, [](char c) { return c != '\n'; }, ' ');
  }
  read_with_igraph(
      reading, std::move(text),
      {[](igraph_t* graph, std::FILE* file) { return igraph_read_graph_graphml(graph, file, 0); },
       // libxml2 hands over an ampersand in an XML attribute as a reference.
       [](std::string_view attribute, std::string_view value) {
         return attribute == "id" ? replace_all(value, "&#38;", "&") : std::string(value);
       }});
}

std::string write_graphml(const Network& network, OutputFile& file) {
  const auto& [graph, labels] = network;
  file.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
             "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
             "  <graph edgedefault=\"undirected\">\n");
  std::vector<std::string> ids(labels.size());
  for (Node i = 0; i < labels.size(); ++i) {
    for (const char c : labels[i]) {
      const bool is_markup = c == '&' || c == '<' || c == '>' || c == '"' || c == '\t';
      ids[i] += is_markup ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
    }
    file.write("    <node id=\"", ids[i], "\"/>\n");
  }
  for (const auto [i, j] : graph.local_edges()) {
    file.write("    <edge source=\"", ids[i], "\" target=\"", ids[j], "\"/>\n");
  }
  file.write("  </graph>\n</graphml>\n");
  return {};
}

}  // namespace

Format graphml_format() {
  return {"graphml", {".graphml"}, {"node_label"}, is_graphml, read_graphml, write_graphml};
}

}  // namespace qlp
