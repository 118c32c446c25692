#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "formats/reading.h"

namespace qlp {

/// The attribute that holds the text which yEd shows on a node.
constexpr const char* kDrawnLabel = "NodeLabel";

/// A graph as the formats with node attributes give it. Nodes count from 0 in the file's order.
class AttributedGraph {
 public:
  explicit AttributedGraph(Budget& budget) : budget_(budget) {}

  /// Adds the node if its id is new.
  Node node(std::string_view id);
  Node node_count() const { return static_cast<Node>(ids_.size()); }
  const std::string& id(Node node) const { return ids_[node]; }

  /// The name "id" is kept for the ids, so an attribute of that name becomes "id_".
  void set(Node node, const std::string& attribute, std::string value);
  /// For the nodes that are given no value.
  void set_default(const std::string& attribute, std::string value);

  /// One for each node, and empty where it has none.
  std::optional<std::vector<std::string>> values(const std::string& attribute) const;
  std::vector<std::string> attribute_names() const;

  std::vector<Edge> edges;

 private:
  /// Sparse, since a file may give every node an attribute of its own.
  struct Attribute {
    std::string fallback;
    std::vector<std::pair<Node, std::string>> given;
  };

  Budget& budget_;
  std::vector<std::string> ids_;
  std::unordered_map<std::string, Node> numbers_;
  std::map<std::string, Attribute> attributes_;
};

/// Adds the nodes, edges and sides. Labels come from the attribute that the user chose, else from
/// "label" or "name" if that tells the nodes apart, else from the ids.
void add_attributed_graph(Reading& reading, const AttributedGraph& graph);

/// Whether an edge attribute of this name is a weight.
bool is_weight_name(std::string_view name);

/// One spelling for a value of a declared `type`: "1" for true, and "7" for the number 7.0.
std::string typed_value(std::string_view type, std::string_view value);

}  // namespace qlp
