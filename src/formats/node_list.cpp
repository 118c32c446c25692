#include "formats/node_list.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/label_lookup.h"
#include "formats/table/column_names.h"
#include "formats/text/rows.h"
#include "formats/text/scanning.h"
#include "support/error.h"

namespace qlp {
namespace {

// As a separator, this leaves each line whole.
constexpr char kWholeLines = '\n';

// How many rows start with a label if they are split at `separator`. A label may itself hold a
// separator, so the count is 0 for a separator that does not split most of the rows.
std::int64_t labels_found(std::string_view text, char separator, const LabelLookup& lookup) {
  RowReader reader(text, separator, lookup.comment_marks());
  std::int64_t found = 0;
  std::int64_t surplus_of_split_rows = 0;
  for (Row row; reader.next(row);) {
    found += lookup.find(row[0], 0) || lookup.find(row[0], 1) ? 1 : 0;
    surplus_of_split_rows += row.cells.size() > 1 ? 1 : -1;
  }
  return separator == kWholeLines || surplus_of_split_rows > 0 ? found : 0;
}

// A name with a digit, such as gene7, is more likely a label that the network lacks.
bool is_title_of_nodes(std::string_view cell) {
  if (std::ranges::any_of(cell, is_digit)) return false;
  const std::string name = plain_name(cell);
  return name == "source" || is_node_word(name) ||
         (name.ends_with('s') && is_node_word(name.substr(0, name.size() - 1)));
}

}  // namespace

NodeList read_node_list(const std::filesystem::path& path, const Labels& labels) {
  const std::string name = path.string();
  const std::string text = read_list_text(path);
  const LabelLookup lookup(labels);
  const char separator = std::ranges::max(
      {kWholeLines, '\t', ';', ','}, {}, [&](char one) { return labels_found(text, one, lookup); });

  NodeList list;
  std::vector<bool> is_taken(labels.size());
  std::int64_t repeats = 0;
  std::string first_unknown;
  bool has_more_columns = false;
  RowReader reader(text, separator, lookup.comment_marks());
  // Lines are counted on from the previous row, or a long list would take quadratic time.
  std::string_view uncounted = text;
  std::int64_t line = 1;
  Row row;
  for (bool is_first = true; reader.next(row); is_first = false) {
    const std::size_t offset = row.line.data() - uncounted.data();
    line += line_number(uncounted, offset) - 1;
    uncounted.remove_prefix(offset);
    has_more_columns |= row.width() > 1;

    const std::optional<Node> left = lookup.find(row[0], 0);
    const std::optional<Node> right = lookup.find(row[0], 1);
    if (left && right && left != right) {
      throw InputError("{}:{}: {} is on both sides; write {} or {}", name, line, excerpt(row[0]),
                       excerpt(labels[*left]), excerpt(labels[*right]));
    }
    if (const std::optional<Node> node = left ? left : right) {
      repeats += is_taken[*node] ? 1 : 0;
      if (!is_taken[*node]) list.nodes.push_back(*node);
      is_taken[*node] = true;
    } else if (is_first && is_title_of_nodes(row[0])) {
      list.notes.push_back(fmt::format("{}:{}: took {} for a header", name, line, excerpt(row[0])));
    } else {
      if (first_unknown.empty())
        first_unknown = fmt::format("{} on line {}", excerpt(row[0]), line);
      list.notes.push_back(
          fmt::format("warning: {}:{}: the network has no node {}", name, line, excerpt(row[0])));
    }
  }

  if (list.nodes.empty() && first_unknown.empty()) throw InputError("{}: there is no label", name);
  if (list.nodes.empty()) {
    throw InputError(
        "{}: the network has none of these labels, such as {}; its own are like {}, and in a table "
        "they must be in the first column, before a tab, comma or semicolon",
        name, first_unknown, excerpt(labels[0]));
  }
  if (has_more_columns) {
    list.notes.push_back(fmt::format("{}: {}-separated; only the first column is read", name,
                                     separator_name(separator)));
  }
  if (repeats > 0) {
    list.notes.push_back(fmt::format("{}: passed over {}, since each node gets one list", name,
                                     counted(repeats, "repeated label")));
  }
  return list;
}

}  // namespace qlp
