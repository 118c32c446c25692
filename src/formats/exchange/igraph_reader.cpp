#include "formats/exchange/igraph_reader.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "formats/text/scanning.h"
#include "graph/igraph_owner.h"
#include "support/error.h"

namespace qlp {
namespace {

// While this lives, igraph keeps attributes, and a failed assertion of its own does not abort.
class ParserScope {
 public:
  ParserScope()
      : attributes_(igraph_set_attribute_table(&igraph_cattribute_table)),
        on_fatal_(igraph_set_fatal_handler(throw_reason)) {}
  ParserScope(const ParserScope&) = delete;
  ParserScope& operator=(const ParserScope&) = delete;
  ~ParserScope() {
    igraph_set_fatal_handler(on_fatal_);
    igraph_set_attribute_table(attributes_);
  }

 private:
  // The parser's memory is abandoned: what it would free may be half built.
  static void throw_reason(const char* reason, const char* /*file*/, int /*line*/) {
    IGRAPH_FINALLY_CLEAN(IGRAPH_FINALLY_STACK_SIZE());
    throw InputError("igraph cannot parse this file: {}", reason);
  }

  igraph_attribute_table_t* attributes_;
  igraph_fatal_handler_t* on_fatal_;
};

// igraph names the line somewhere in its message.
[[noreturn]] void fail_like_igraph(const Reading& reading, std::string message) {
  // It may also quote the file, and cut that in the middle of a character.
  std::ranges::replace_if(
      message, [](char c) { return static_cast<signed char>(c) < ' '; }, ' ');
  const std::size_t at = lowered(message).rfind("line ");
  const std::int64_t number =
      at == std::string::npos ? 0 : std::strtoll(&message[at + 5], nullptr, 10);
  if (number <= 0) reading.fail(trimmed(message));
  std::string_view rest = reading.text();
  std::string_view line;
  for (std::int64_t i = 0; i < number && !rest.empty(); ++i) line = take_line(rest);
  reading.fail_at(trimmed(line), fmt::format("cannot be parsed: {}", trimmed(message)));
}

std::optional<std::vector<std::string>> node_attribute(const Igraph& graph, const std::string& name,
                                                       const IgraphParser& parser) {
  if (!igraph_cattribute_has_attr(graph.get(), IGRAPH_ATTRIBUTE_VERTEX, name.c_str()))
    return std::nullopt;
  igraph_attribute_type_t type = IGRAPH_ATTRIBUTE_UNSPECIFIED;
#if IGRAPH_VERSION_MAJOR >= 1
  const auto get_type = igraph_cattribute_table.get_type;
#else
  const auto get_type = igraph_cattribute_table.gettype;
#endif
  get_type(graph.get(), &type, IGRAPH_ATTRIBUTE_VERTEX, name.c_str());
  std::vector<std::string> values(graph.node_count());
  for (Node i = 0; i < graph.node_count(); ++i) {
    if (type == IGRAPH_ATTRIBUTE_STRING) {
      values[i] = parser.unescape(name, VAS(graph.get(), name.c_str(), i));
    } else if (type == IGRAPH_ATTRIBUTE_NUMERIC) {
      const double value = VAN(graph.get(), name.c_str(), i);
      if (!std::isnan(value)) values[i] = fmt::format("{}", value);
    } else if (type == IGRAPH_ATTRIBUTE_BOOLEAN) {
      values[i] = VAB(graph.get(), name.c_str(), i) ? "1" : "0";
    }
  }
  return values;
}

std::vector<std::string> choose_labels(Reading& reading, const Igraph& graph,
                                       const IgraphParser& parser) {
  const std::string& wanted = reading.choices().node_label;
  for (const std::string name : {"label", "Label", "name"}) {
    auto labels = wanted.empty() ? node_attribute(graph, name, parser) : std::nullopt;
    if (!labels) continue;
    const std::string fault = labels_fault(*labels);
    if (fault.empty()) {
      reading.note("labels from the attribute {}", name);
      return std::move(*labels);
    }
    reading.note("the attribute {} cannot label the nodes, because {}", name, fault);
  }
  const std::string name = wanted.empty() ? "id" : wanted;
  auto labels = node_attribute(graph, name, parser);
  if (!labels) reading.fail(fmt::format("the nodes have no attribute {}", excerpt(name)));
  if (const std::string fault = labels_fault(*labels); !fault.empty()) {
    reading.fail(
        fmt::format("the node {} {}. Pick another attribute with --node-label", name, fault));
  }
  return std::move(*labels);
}

// NetworkX calls the attribute "bipartite". igraph calls it "type", which often means something
// else, so that one counts only if every edge crosses it.
void declare_sides(Reading& reading, const Igraph& graph, const IgraphParser& parser,
                   std::span<const Node> nodes) {
  for (const std::string name : {"bipartite", "type"}) {
    const auto values = node_attribute(graph, name, parser);
    const auto is_side = [](const std::string& value) { return value == "0" || value == "1"; };
    if (!values || !std::ranges::all_of(*values, is_side)) continue;
    const auto crosses = [&](Edge edge) { return (*values)[edge.first] != (*values)[edge.second]; };
    if (name == "type" && !std::ranges::all_of(graph.edges(), crosses)) continue;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if ((*values)[i] == "1") reading.put_on_second_side(nodes[i]);
    }
    return;
  }
}

}  // namespace

void read_with_igraph(Reading& reading, std::string text, const IgraphParser& parser) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      fmemopen(text.data(), text.size(), "r"), std::fclose);
  if (!file) throw std::bad_alloc();
  const ParserScope scope;
  std::optional<Igraph> graph;
  try {
    graph.emplace([&](igraph_t* created) { return parser.parse(created, file.get()); });
  } catch (const InputError& error) {
    fail_like_igraph(reading, error.what());
  }
  if (graph->node_count() == 0) return;
  const std::vector<Node> nodes = reading.nodes(choose_labels(reading, *graph, parser));
  for (const auto [first, second] : graph->edges()) reading.add_edge(nodes[first], nodes[second]);
  declare_sides(reading, *graph, parser, nodes);
  for (const char* name : {"weight", "Weight", "value"}) {
    reading.report().weights_ignored |=
        igraph_cattribute_has_attr(graph->get(), IGRAPH_ATTRIBUTE_EDGE, name);
  }
}

}  // namespace qlp
