// The edge lists of four collections: KONECT, SNAP, BioGRID and STRING.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "formats/format.h"
#include "formats/table/column_names.h"
#include "formats/table/table.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

constexpr std::string_view kBiogridHeader = "biogridinteractionid*";
constexpr std::string_view kStringHeaders =
    "node1node2node1string* protein1protein2neighborhood* protein1protein2combinedscore* "
    "protein1protein2homology*";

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

// Whether one of the first lines starts with the listed names, whatever separates them.
bool has_header(std::string_view head, std::string_view names) {
  for (std::size_t line = 0; line < kMostTopRows; ++line) {
    if (is_listed(plain_name(take_line(head).substr(0, 200)), names)) return true;
  }
  return false;
}

// KONECT's files start with a banner like "% bip unweighted", then perhaps "% ROWS LEFT RIGHT".
bool is_konect_banner(const Row& comment) {
  return is_listed(lowered(comment[0]), "sym asym bip") && comment.width() <= 3;
}

bool is_konect(std::string_view head) {
  return std::ranges::any_of(opening_comments(head), is_konect_banner);
}

void note_missing_rows(Reading& reading, std::int64_t rows, std::int64_t declared) {
  if (rows < declared)
    reading.note("only {} of the {} rows that the file declares: is it truncated?", rows, declared);
}

// Each row of a dynamic network adds an edge (+1 in the third cell) or removes it (-1), and the
// fourth cell may be a time. An edge is kept if its latest row adds it. In a directed network, the
// two directions are added and removed separately. Returns the number of rows.
std::int64_t parse_dynamic_table(Reading& reading, TableLayout layout, bool is_directed) {
  // An edge, a time, and whether the edge is added then.
  std::vector<std::tuple<Edge, double, bool>> events;
  const std::int64_t rows = parse_table(reading, std::move(layout), [&](Edge edge, const Row& row) {
    const double change = parse_number(row[2]).value_or(0);
    const std::optional<double> time = row[3].empty() ? 0 : parse_number(row[3]);
    if ((change != 1 && change != -1) || !time)
      reading.expected("+1 or -1 after the two nodes, and then a time or nothing", row.line);
    if (!is_directed) edge = lower_first(edge);
    reading.budget().spend(2, cost::kNumber);
    events.emplace_back(edge, *time, change > 0);
  });
  std::ranges::stable_sort(events, {}, [](const auto& event) {
    return std::pair(std::get<Edge>(event), std::get<double>(event));
  });
  std::int64_t removed = 0;
  for (std::size_t e = 0; e < events.size(); ++e) {
    const auto [edge, time, adds] = events[e];
    if (e + 1 < events.size() && std::get<Edge>(events[e + 1]) == edge) continue;
    if (adds) reading.add_edge(edge.first, edge.second);
    removed += adds ? 0 : 1;
  }
  reading.note("dynamic, so {} left out whose last row removes them", counted(removed, "edge"));
  return rows;
}

void read_konect(Reading& reading) {
  std::vector<Row> comments = opening_comments(reading.text());
  comments.erase(comments.begin(), std::ranges::find_if(comments, is_konect_banner));
  // The banner and the line of counts. A missing line becomes an empty row.
  comments.resize(2);
  const Row& banner = comments[0];
  // Such a network may have a third column, which marks changes or only makes room for times.
  if (reading.wants_weights() &&
      (lowered(banner[1]) == "dynamic" ||
       (lowered(banner[1]) == "unweighted" && reading.choices().weight_name.empty())))
    reading.refuse_weights(fmt::format("KONECT's banner calls the network {}", banner[1]));
  TableLayout layout = find_edge_layout(reading, FirstColumns::kAreNodesThenWeight);
  layout.bipartite = reading.choices().bipartite.value_or(lowered(banner[0]) == "bip");
  // A split by time uses the first row of each edge, which adds it, so removals are then ignored.
  const std::int64_t rows =
      lowered(banner[1]) == "dynamic" && layout.time.empty()
          ? parse_dynamic_table(reading, std::move(layout), lowered(banner[0]) == "asym")
          : parse_table(reading, std::move(layout));
  note_missing_rows(reading, rows, parse_count(comments[1][0]).value_or(0));
}

// From "# Nodes: 7115 Edges: 103689".
std::optional<std::int64_t> snap_edge_count(std::string_view text) {
  for (const Row& comment : opening_comments(text)) {
    if (comment[0] == "Nodes:" && comment[2] == "Edges:") return parse_count(comment[3]);
  }
  return std::nullopt;
}

void read_snap(Reading& reading) {
  const auto rows = parse_table(reading, find_edge_layout(reading, FirstColumns::kAreNodes));
  note_missing_rows(reading, rows, snap_edge_count(reading.text()).value_or(0));
}

void read_biogrid(Reading& reading) {
  if (!reading.choices().columns && !has_header(reading.text(), kBiogridHeader)) {
    reading.fail(
        "the BioGRID header is missing. Pick the two node columns with --columns, such as 2,3");
  }
  TableLayout layout = find_edge_layout(reading);
  // BioGRID writes "-" for a gene with no Entrez ID or name. Its BioGRID ID stands in, or all such
  // genes would become one hub.
  layout.marks_missing = {};
  for (int side = 0; side < 2 && !layout.names.empty(); ++side) {
    const bool is_b = plain_name(layout.name(layout.columns[side])).ends_with('b');
    const auto name = std::ranges::find(
        layout.names, is_b ? "biogrididinteractorb" : "biogrididinteractora", plain_name);
    layout.stand_ins[side] = name - layout.names.begin();
  }
  parse_table(reading, std::move(layout));
}

}  // namespace

constexpr Format kKonectFormat{.name = "konect",
                               .suffixes = ".konect",
                               .options = kEdgeListOptions,
                               .recognises = is_konect,
                               .read = read_konect};

constexpr Format kSnapFormat{
    .name = "snap",
    .options = kEdgeListOptions,
    .recognises = [](std::string_view head) { return snap_edge_count(head).has_value(); },
    .read = read_snap};

constexpr Format kBiogridFormat{
    .name = "biogrid",
    .suffixes = ".tab2 .tab3",
    .options = kEdgeListOptions,
    .recognises = [](std::string_view head) { return has_header(head, kBiogridHeader); },
    .read = read_biogrid};

constexpr Format kStringFormat{
    .name = "string",
    .options = kEdgeListOptions,
    .recognises = [](std::string_view head) { return has_header(head, kStringHeaders); },
    .read = read_edge_list};

}  // namespace qlp
