// The formats edge-list and csv. They are written so that no label can mislead the reader.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/format.h"
#include "formats/label_checks.h"
#include "formats/table/column_names.h"
#include "formats/table/edge_layout.h"
#include "formats/table/parser.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

// Our own files are known by these, so that no label can make them pass for another format.
constexpr std::string_view kEdgeListHeading = "# source\ttarget\n";
constexpr std::string_view kCsvHeading = "source,target\n";

void read_plain_edge_list(Reading& reading) {
  parse_table(reading, find_edge_layout(reading));
}

// In quotes wherever a reader could take it for anything but one label.
std::string as_cell(std::string_view label, bool may_pass_for_more) {
  const bool plain = label.find_first_of(" \t,;|\"") == std::string_view::npos &&
                     label.find_first_of("#%*/<[{") != 0 && !may_pass_for_more;
  return plain ? std::string(label) : '"' + replace_all(label, "\"", "\"\"") + '"';
}

std::string write_edge_rows(const Network& network, OutputFile& file, char separator) {
  const Graph& graph = network.graph;
  const Labels& labels = network.labels;
  std::vector<std::string> cells;
  cells.reserve(labels.size());
  const bool has_equal_numbers = !equal_numbers_as_one(labels).empty();
  for (Node i = 0; i < labels.size(); ++i) {
    const std::string_view label = labels[i];
    cells.push_back(as_cell(label, label == "source" || label == "target" ||
                                       is_missing_value(label) ||
                                       (has_equal_numbers && !is_integer(label))));
  }
  std::int64_t isolated = 0;
  bool is_first = true;
  const auto write_row = [&](Node i, Node j) {
    const std::string line = cells[i] + separator + cells[j];
    const Row row = is_first ? split_line(line, separator) : Row();
    const bool like_header = is_first && (find_end_columns(row) || find_numbered_columns(row));
    file.write(like_header ? as_cell(labels[i], true) + separator + cells[j] : line, '\n');
    is_first = false;
  };
  for (Node i = 0; i < graph.node_count(); ++i) {
    for (const Node j : graph.neighbours(i)) {
      if (i < j) write_row(i, j);
    }
    if (graph.degree(i) > 0) continue;
    write_row(i, i);
    ++isolated;
  }
  return isolated == 0 ? "" : counted(isolated, "isolated node") + " kept as loops";
}

}  // namespace

Format edge_list_format() {
  return {"edge-list",
          {".txt", ".tsv", ".edges", ".edgelist"},
          edge_list_options(),
          [](std::string_view head) { return head.starts_with(kEdgeListHeading); },
          read_plain_edge_list,
          [](const Network& network, OutputFile& file) {
            file.write(kEdgeListHeading);
            return write_edge_rows(network, file, '\t');
          }};
}

Format csv_format() {
  return {"csv",
          {".csv"},
          edge_list_options(),
          [](std::string_view head) { return head.starts_with(kCsvHeading); },
          read_plain_edge_list,
          [](const Network& network, OutputFile& file) {
            file.write(kCsvHeading);
            return write_edge_rows(network, file, ',');
          }};
}

}  // namespace qlp
