#include "formats/table/column_names.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "formats/text/scanning.h"

namespace qlp {
namespace {

using NamePair = std::pair<std::string_view, std::string_view>;

constexpr std::array<NamePair, 21> kEndWords{{
    {"source", "target"},    {"from", "to"},
    {"src", "dst"},          {"src", "dest"},
    {"src", "tgt"},          {"src", "trg"},
    {"src", "target"},       {"source", "destination"},
    {"source", "dest"},      {"origin", "destination"},
    {"origin", "dest"},      {"sender", "receiver"},
    {"sender", "recipient"}, {"head", "tail"},
    {"start", "end"},        {"bait", "prey"},
    {"citing", "cited"},     {"ego", "alter"},
    {"regulator", "target"}, {"tf", "target"},
    {"subject", "object"},
}};

constexpr auto kNodeWords = std::to_array<std::string_view>({
    "account",  "actor",     "airport",    "author",  "character", "child",   "city",
    "col",      "column",    "country",    "disease", "drug",      "ensembl", "entity",
    "entrez",   "followee",  "follower",   "friend",  "gene",      "id",      "identifier",
    "ids",      "index",     "interactor", "item",    "label",     "member",  "name",
    "neighbor", "neighbour", "node",       "nodes",   "number",    "numeric", "official",
    "orf",      "page",      "paper",      "parent",  "partner",   "person",  "predator",
    "protein",  "species",   "station",    "symbol",  "team",      "uniprot", "user",
    "var",      "vertex",    "word",
});

// A longer cell is no name that we know.
constexpr std::size_t kLongestName = 60;

// Whether a plain name is a run of node words, such as "geneid". An empty one is.
bool is_run_of_node_words(std::string_view name) {
  return name.empty() || std::ranges::any_of(kNodeWords, [&](std::string_view word) {
           return name.starts_with(word) && is_run_of_node_words(name.substr(word.size()));
         });
}

std::vector<std::string> plain_names(const Row& header) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(header.cells.size(), kMostNames); ++i) {
    names.push_back(header[i].size() <= kLongestName ? plain_name(header[i]) : "");
  }
  return names;
}

// The first two columns whose names differ only in having `words.first` and `words.second`, and
// whose remainder passes `test`.
template <typename Test>
std::optional<NodeColumns> find_pair(const std::vector<std::string>& names, NamePair words,
                                     Test test) {
  for (std::size_t first = 0; first < names.size(); ++first) {
    const std::string& name = names[first];
    for (std::size_t at = 0; (at = name.find(words.first, at)) != std::string::npos; ++at) {
      const std::string before = name.substr(0, at);
      const std::string after = name.substr(at + words.first.size());
      if (!test(before, after)) continue;
      const auto second =
          std::ranges::find(names, std::string(before).append(words.second).append(after));
      if (second != names.end())
        return NodeColumns{first, static_cast<std::size_t>(second - names.begin())};
    }
  }
  return std::nullopt;
}

// For each `NameRole`, the plain names that suggest it. A star stands for any start or end.
constexpr std::array<std::string_view, 6> kRoleWords{
    "*time *timestamp date day frame month snapshot step t timestep ts week year",
    "date degree interaction label layer layerid predicate relation score time timestamp type "
    "value weight year",
    "amount count distance duration freq frequency length n rating w",
    "edge edgeid id index no row",
    "class connected edge exists hasedge haslink interaction interacts isedge islink label labels "
    "link linked target y",
    "child* follow* friend* neighbo* other* parent* partner*"};

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain = lowered(name);
  // Neo4j and RecBole write a column's role or type after a colon.
  if (const std::size_t colon = plain.rfind(':', plain.find('(')); colon != std::string::npos) {
    const std::string role = plain.substr(colon + 1, plain.find('(', colon) - colon - 1);
    if (plain_name(role) == "startid" || plain_name(role) == "endid") plain = role;
    if (role == "token" || role == "float" || role == "int" || role == "string")
      plain.resize(colon);
  }
  std::erase_if(plain,
                [](unsigned char c) { return c < 0x80 && !is_digit(c) && (c < 'a' || c > 'z'); });
  return plain;
}

std::optional<NodeColumns> find_end_columns(const Row& header) {
  const std::vector<std::string> names = plain_names(header);
  for (const NamePair& words : kEndWords) {
    const auto columns =
        find_pair(names, words, [](const std::string& before, const std::string& after) {
          return is_run_of_node_words(before + after);
        });
    // Further right, "start" and "end" or "from" and "to" may well be times.
    const bool may_be_times = words.first == "start" || words.first == "from";
    if (columns && !(may_be_times && std::min((*columns)[0], (*columns)[1]) >= 2)) return columns;
  }
  return std::nullopt;
}

std::optional<NodeColumns> find_numbered_columns(const Row& header) {
  const std::vector<std::string> names = plain_names(header);
  std::optional<NodeColumns> leftmost;
  for (const NamePair& marks :
       {NamePair{"0", "1"}, {"1", "2"}, {"a", "b"}, {"i", "j"}, {"u", "v"}, {"x", "y"}}) {
    const auto columns =
        find_pair(names, marks, [&](const std::string& before, const std::string& after) {
          // R calls unnamed columns V1 and V2, or X1 and X2.
          if (before == "v" || before == "x") return marks.first == "1" && after.empty();
          return !before.empty() && is_run_of_node_words(before) && is_run_of_node_words(after);
        });
    if (columns && (!leftmost || *columns < *leftmost)) leftmost = columns;
  }
  return leftmost;
}

bool continues_series(std::string_view name, std::string_view label) {
  const std::string_view stem = name.substr(0, name.size() - 1);
  if (!label.starts_with(stem)) return false;
  label.remove_prefix(stem.size());
  return label.size() == 1 || is_integer(label);
}

bool is_node_word(std::string_view name) {
  const std::string plain = plain_name(name);
  return !plain.empty() && name.size() <= kLongestName && is_run_of_node_words(plain);
}

bool suggests(std::string_view name, NameRole role) {
  if (name == "#") return role == NameRole::kIndex;
  const std::string plain = name.size() <= kLongestName ? plain_name(name) : "";
  const Row words = split_line(kRoleWords[static_cast<std::size_t>(role)], kBlanks);
  return std::ranges::any_of(words.cells, [&](std::string_view word) {
    return plain == word || (word.starts_with('*') && plain.ends_with(word.substr(1))) ||
           (word.ends_with('*') && plain.starts_with(word.substr(0, word.size() - 1)));
  });
}

bool marks_non_edges(const TableLayout& layout, std::size_t column) {
  constexpr std::size_t kMitabNegative = 35;
  return layout.names.empty() ? column == kMitabNegative
                              : plain_name(layout.name(column)) == "negative";
}

std::string_view id_space(std::string_view name) {
  return name.substr(std::min(name.find("_ID("), name.size()));
}

}  // namespace qlp
