// Rows that give a node and then its neighbours. Cytoscape's SIF has a relation between them.

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "formats/format.h"
#include "formats/table/column_names.h"
#include "formats/table/table_top.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

// A row of one cell says nothing of the separator, and any number of rows may be such.
char list_separator(const Reading& reading) {
  if (reading.choices().separator) return *reading.choices().separator;
  for (const char separator : kSeparators) {
    RowReader reader(reading.text(), separator, reading.comment_marks());
    std::int64_t split = 0;
    std::int64_t spaced = 0;
    for (Row row; reader.next(row);) {
      split += row.filled() > 1;
      spaced += row.filled() == 1 && row[0].find(' ') != std::string_view::npos;
    }
    // One tab in a file makes spaces part of the labels, as in Cytoscape.
    if (split > (separator == '\t' ? 0 : spaced)) return separator;
  }
  return kBlanks;
}

void read_neighbour_rows(Reading& reading, std::size_t first_neighbour) {
  const char separator = list_separator(reading);
  reading.note("{}-separated", separator_name(separator));
  RowReader reader(reading.text(), separator, reading.comment_marks());
  std::vector<std::string_view> lone;
  bool is_first = true;
  for (Row row; reader.next(row); is_first = false) {
    if (is_first && reading.choices().header.value_or(find_end_columns(row) ==
                                                      NodeColumns{0, first_neighbour})) {
      reading.report().header = trimmed(row.line);
      continue;
    }
    if (row.first_broken < row.cells.size())
      reading.expected("a quote at the end of each quoted cell", row.line);
    if (row[0].empty() || (row.width() > 1 && row.width() <= first_neighbour)) {
      reading.expected(first_neighbour == 1 ? "a node and its neighbours"
                                            : "a node, a relation and at least one more node",
                       row.line);
    }
    const Node node = reading.node(row[0], row.line);
    if (row.width() == 1) lone.push_back(row.line);
    for (std::size_t i = first_neighbour; i < row.width(); ++i) {
      if (!row[i].empty()) reading.add_edge(node, reading.node(row[i], row.line));
    }
  }
  if (!lone.empty()) {
    reading.note("{} with a node alone, such as {}", counted(lone.size(), "line"),
                 excerpt(lone[0]));
  }
}

// By the relations that Cytoscape's manual and exports use.
bool is_sif(std::string_view head) {
  constexpr std::array<std::string_view, 9> kRelations{
      "pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with"};
  RowReader reader(head, head.find('\t') == std::string_view::npos ? kBlanks : '\t');
  int relations = 0;
  for (Row row; relations < 100 && reader.next(row);) {
    if (row.width() == 1) continue;
    if (row.width() < 3 || std::ranges::count(kRelations, row[1]) == 0) return false;
    // Then the last cell is more likely a weight than a node.
    if (row.width() > 3 && is_number(row[3]) && !is_integer(row[2])) return false;
    ++relations;
  }
  return relations > 1;
}

}  // namespace

Format adjacency_list_format() {
  return {"adjacency-list",
          {".adjlist"},
          {"header", "separator", "comments"},
          nullptr,
          [](Reading& reading) { read_neighbour_rows(reading, 1); }};
}

Format sif_format() {
  return {"sif", {".sif"}, {"header", "separator", "comments"}, is_sif, [](Reading& reading) {
            read_neighbour_rows(reading, 2);
          }};
}

}  // namespace qlp
