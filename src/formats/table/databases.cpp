// The edge lists of four collections: KONECT, SNAP, BioGRID and STRING.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/format.h"
#include "formats/table/column_names.h"
#include "formats/table/edge_list.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

// The words of each comment above the first row, without the mark.
std::vector<Row> opening_comments(std::string_view text) {
  RowReader reader(text, kBlanks);
  Row first;
  reader.next(first);
  std::vector<Row> comments;
  for (const std::string_view comment : reader.comments()) {
    comments.push_back(split_line(comment.substr(1), kBlanks));
  }
  return comments;
}

// Whether one of the first lines starts with these names, whatever separates them.
bool has_header(std::string_view head, std::string_view names) {
  for (std::size_t line = 0; line < kMostTopRows; ++line) {
    if (plain_name(take_line(head).substr(0, 200)).starts_with(names)) return true;
  }
  return false;
}

// "% bip unweighted", then perhaps "% ROWS LEFT_NODES RIGHT_NODES".
bool is_konect_banner(const Row& comment) {
  const std::string kind = lowered(comment[0]);
  return (kind == "sym" || kind == "asym" || kind == "bip") && comment.width() <= 3;
}

void read_konect(Reading& reading) {
  const std::vector<Row> comments = opening_comments(reading.text());
  EdgeListDialect dialect{.first_columns = FirstColumns::kAreNodes};
  if (const auto banner = std::ranges::find_if(comments, is_konect_banner);
      banner != comments.end()) {
    dialect.bipartite = lowered((*banner)[0]) == "bip";
    dialect.directed = lowered((*banner)[0]) == "asym";
    // A split by time goes by the first row of each edge, which adds it.
    dialect.dynamic = lowered((*banner)[1]) == "dynamic" && reading.choices().time_column.empty();
    if (banner + 1 != comments.end()) dialect.declared_rows = parse_count(banner[1][0]).value_or(0);
  }
  read_edge_list(reading, dialect);
}

// From "# Nodes: 7115 Edges: 103689".
std::optional<std::int64_t> snap_edge_count(std::string_view text) {
  for (const Row& comment : opening_comments(text)) {
    if (comment[0] == "Nodes:" && comment[2] == "Edges:") return parse_count(comment[3]);
  }
  return std::nullopt;
}

// BioGRID writes "-" where it has no Entrez ID or name. Those are many genes, not one hub.
std::string biogrid_identifier(const Reading& reading, const Row& header, const Row& row,
                               std::size_t column) {
  const char side = plain_name(header[column]).ends_with('b') ? 'b' : 'a';
  const auto name =
      std::ranges::find(header.cells, std::string("biogrididinteractor") + side, plain_name);
  const std::string_view identifier = row[name - header.cells.begin()];
  if (name == header.cells.end() || !is_integer(identifier)) {
    reading.expected("an identifier for both interactors", row.line,
                     "Pick other columns with --columns");
  }
  return fmt::format("BioGRID:{}", identifier);
}

void read_biogrid(Reading& reading) {
  if (!reading.choices().columns && !has_header(reading.text(), "biogridinteractionid")) {
    reading.fail(
        "the BioGRID header is missing. Pick the two node columns with --columns, such as 2,3");
  }
  read_edge_list(reading,
                 {.name_missing = [&](const Row& header, const Row& row, std::size_t column) {
                   return biogrid_identifier(reading, header, row, column);
                 }});
}

}  // namespace

Format konect_format() {
  return {"konect",
          {".konect"},
          edge_list_options(),
          [](std::string_view head) {
            return std::ranges::any_of(opening_comments(head), is_konect_banner);
          },
          read_konect};
}

Format snap_format() {
  return {"snap",
          {},
          edge_list_options(),
          [](std::string_view head) { return snap_edge_count(head).has_value(); },
          [](Reading& reading) {
            read_edge_list(reading, {.first_columns = FirstColumns::kAreNodes,
                                     .declared_rows = snap_edge_count(reading.text()).value_or(0)});
          }};
}

Format biogrid_format() {
  return {"biogrid",
          {".tab2", ".tab3"},
          edge_list_options(),
          [](std::string_view head) { return has_header(head, "biogridinteractionid"); },
          read_biogrid};
}

Format string_format() {
  return {"string",
          {},
          edge_list_options(),
          [](std::string_view head) {
            return has_header(head, "node1node2node1string") ||
                   has_header(head, "protein1protein2neighborhood") ||
                   has_header(head, "protein1protein2combinedscore") ||
                   has_header(head, "protein1protein2homology");
          },
          [](Reading& reading) { read_edge_list(reading, {}); }};
}

}  // namespace qlp
