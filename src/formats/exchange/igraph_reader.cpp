#include "formats/exchange/igraph_reader.h"

#include <igraph.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <string_view>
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

// The node attributes of a graph, as text.
class NodeAttributes {
 public:
  explicit NodeAttributes(const Igraph& graph) : graph_(graph.get()) {
    igraph_strvector_t list;
    if (igraph_strvector_init(&list, 0) != IGRAPH_SUCCESS) throw std::bad_alloc();
    const std::unique_ptr<igraph_strvector_t, void (*)(igraph_strvector_t*)> owner(
        &list, igraph_strvector_destroy);
    if (igraph_cattribute_list(graph_, nullptr, nullptr, &list, nullptr, nullptr, nullptr) !=
        IGRAPH_SUCCESS) {
      throw std::bad_alloc();
    }
    for (igraph_integer_t i = 0; i < igraph_strvector_size(&list); ++i)
      names_.emplace_back(igraph_strvector_get(&list, i));
  }

  const std::vector<std::string>& names() const { return names_; }

  std::string value(const std::string& name, Node node) const {
    igraph_attribute_type_t type = IGRAPH_ATTRIBUTE_UNSPECIFIED;
#if IGRAPH_VERSION_MAJOR >= 1
    const auto get_type = igraph_cattribute_table.get_type;
#else
    const auto get_type = igraph_cattribute_table.gettype;
#endif
    get_type(graph_, &type, IGRAPH_ATTRIBUTE_VERTEX, name.c_str());
    if (type == IGRAPH_ATTRIBUTE_STRING)
      return unescaped(VAS(graph_, name.c_str(), node), Entities::kXml);
    if (type != IGRAPH_ATTRIBUTE_NUMERIC) return {};
    const double number = VAN(graph_, name.c_str(), node);
    return std::isnan(number) ? "" : fmt::format("{}", number);
  }

 private:
  const igraph_t* graph_;
  std::vector<std::string> names_;
};

}  // namespace

AttributedGraph parse_gml_with_igraph(Reading& reading, std::string text,
                                      std::span<const std::string> ids) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      fmemopen(text.data(), text.size(), "r"), std::fclose);
  if (!file) throw std::bad_alloc();
  const ParserScope scope;
  std::optional<Igraph> parsed;
  try {
    parsed.emplace([&](igraph_t* created) { return igraph_read_graph_gml(created, file.get()); });
  } catch (const InputError& error) {
    fail_like_igraph(reading, error.what());
  }
  const NodeAttributes attributes(*parsed);
  const bool has_ids = std::ranges::count(attributes.names(), "id") > 0;
  AttributedGraph graph;
  for (Node i = 0; i < parsed->node_count(); ++i) {
    std::string id = has_ids ? attributes.value("id", i) : "";
    if (const auto place = parse_count(id); place && *place < ids.size()) id = ids[*place];
    // No edge can name a node without an id, so it is enough that its id is unlike any other.
    if (id.empty()) id = fmt::format("(node {})", i + 1);
    if (graph.node(id) != i) reading.fail(fmt::format("the node id {} is used twice", excerpt(id)));
    for (const std::string& name : attributes.names()) {
      if (name != "id") graph.set(i, name, attributes.value(name, i));
    }
  }
  graph.edges = parsed->edges();
  for (const char* name : {"weight", "Weight", "value"}) {
    reading.report().weights_ignored |=
        igraph_cattribute_has_attr(parsed->get(), IGRAPH_ATTRIBUTE_EDGE, name);
  }
  return graph;
}

}  // namespace qlp
