// GML, through igraph.

#include <algorithm>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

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

// The values of each node's id, and of each edge's source and target.
std::vector<std::string_view> find_gml_ids(std::string_view text) {
  std::vector<std::string_view> ids;
  std::vector<std::string_view> lists;
  for (std::string_view key; !(key = take_gml_token(text)).empty();) {
    if (key == "]") {
      if (!lists.empty()) lists.pop_back();
    } else if (const std::string_view value = take_gml_token(text); value == "[") {
      lists.push_back(key);
    } else if (lists.size() == 2 && lists[0] == "graph" && !value.empty() && value != "]" &&
               (lists[1] == "node" ? key == "id"
                                   : lists[1] == "edge" && (key == "source" || key == "target"))) {
      ids.push_back(value);
    }
  }
  return ids;
}

// igraph takes only ids of 32 bits. Where there may be others, each id in `text` is replaced by its
// place in the list that this returns.
std::vector<std::string> renumber_gml_ids(std::string& text) {
  const std::vector<std::string_view> tokens = find_gml_ids(text);
  const auto is_small = [](std::string_view id) { return id[0] != '"' && id.size() <= 9; };
  if (std::ranges::all_of(tokens, is_small)) return {};
  std::vector<std::string> ids;
  std::unordered_map<std::string, std::size_t> places;
  std::string renumbered;
  const char* copied = text.data();
  for (const std::string_view token : tokens) {
    const std::string id =
        token[0] == '"' ? unescaped(unescaped(token.substr(1, token.size() - 2), Entities::kXml),
                                    Entities::kXml)
                        : typed_value("long", token);
    const auto [place, is_new] = places.emplace(id, ids.size());
    if (is_new) ids.push_back(id);
    renumbered.append(copied, token.data()).append(fmt::format(" {} ", place->second));
    copied = token.data() + token.size();
  }
  text = renumbered.append(copied);
  return ids;
}

void read_gml(Reading& reading) {
  check_gml_structure(reading);
  // igraph replaces named entities but not numeric ones. This leaves all to be replaced in one
  // pass.
  std::string text = replace_all(reading.text(), "&", "&amp;");
  const std::vector<std::string> ids = renumber_gml_ids(text);
  add_attributed_graph(reading, parse_gml_with_igraph(reading, std::move(text), ids));
}

}  // namespace

Format gml_format() {
  return {.name = "gml",
          .suffixes = {".gml"},
          .options = {"node_label"},
          .recognises = is_gml,
          .read = read_gml,
          .has_lines = false};
}

}  // namespace qlp
