#include "formats/table/table_layout.h"

#include <algorithm>
#include <cstdint>
#include <string>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

bool is_distinct(std::span<const Row> rows, std::size_t column) {
  return cells_in(rows, column).size() == rows.size();
}

bool counts_up(std::span<const Row> rows, std::size_t column) {
  std::int64_t next = rows[0][column] == "0" ? 0 : 1;
  return whole_column(rows, column,
                      [&](std::string_view cell) { return parse_count(cell) == next++; });
}

NodeColumns pick_chosen_columns(const Reading& reading, const TableTop& top) {
  const Row no_header;
  const auto columns = chosen_columns(reading.choices(), top.header ? *top.header : no_header);
  const auto& [first, second] = *reading.choices().columns;
  if (!columns && !top.header) {
    reading.fail(fmt::format("no header has the columns {} and {}. Pick them by number",
                             excerpt(first), excerpt(second)));
  }
  if (!columns)
    reading.expected(fmt::format("the columns {} and {}", excerpt(first), excerpt(second)),
                     top.header->line);
  if ((*columns)[0] == (*columns)[1]) reading.fail("--columns names one column twice");
  return *columns;
}

// R's write.table puts a name before each row, and nothing above those names.
bool has_unheaded_row_names(const Reading& reading, const Row& header, std::span<const Row> rows) {
  const auto is_one_wider = [&](const Row& row) { return row.width() == header.cells.size() + 1; };
  if (!std::ranges::all_of(rows, is_one_wider) || !is_distinct(rows, 0)) return false;
  if (header.has_quotes && rows[0].line.starts_with('"')) return true;
  if (rows.size() >= 3 && counts_up(rows, 0)) {
    reading.fail_at(header.line,
                    "has one name fewer than the rows have cells, and the first column counts the "
                    "rows. Pick the two node columns with --columns");
  }
  return false;
}

// Where the header does not say: the first two columns that hold anything but row names.
NodeColumns pick_first_columns(const Reading& reading, const TableTop& top,
                               std::span<const Row> rows) {
  std::size_t first = 0;
  if (top.header && rows[0].width() > 2) {
    const std::string name = plain_name((*top.header)[0]);
    if ((*top.header)[0].empty() || name == "unnamed0") {
      first = 1;
    } else if (is_distinct(rows, 0) &&
               (name.empty() || name == "id" || name == "index" || name == "no" || name == "row" ||
                name == "edge" || name == "edgeid")) {
      reading.fail_at(top.header->line,
                      "may start with a column that numbers the rows. Pick the two node columns "
                      "with --columns");
    }
  }
  const auto next_filled = [&](std::size_t column) {
    const auto is_empty = [](std::string_view cell) { return cell.empty(); };
    while (column + 1 < rows[0].width() && whole_column(rows, column, is_empty)) ++column;
    return column;
  };
  const NodeColumns filled{next_filled(first), next_filled(next_filled(first) + 1)};
  // An empty column is missing data, not layout, if it has a name or a weight would take its place.
  const bool is_layout =
      top.header ? (*top.header)[filled[0] - 1].empty() &&
                       (filled[1] == filled[0] + 1 || (*top.header)[filled[1] - 1].empty())
                 : rows.size() > 1 && whole_column(rows, filled[0], is_number) ==
                                          whole_column(rows, filled[1], is_number);
  return is_layout ? filled : NodeColumns{first, first + 1};
}

// As in a table of nodes, or of edges with another column between their ends.
void refuse_data_columns(const Reading& reading, const Row& header, NodeColumns columns) {
  constexpr auto kDataNames = std::to_array<std::string_view>(
      {"date", "degree", "interaction", "label", "relation", "score", "time", "timestamp", "type",
       "value", "weight", "year"});
  for (const std::size_t column : columns) {
    if (std::ranges::count(kDataNames, plain_name(header[column])) > 0) {
      reading.fail_at(
          header.line,
          fmt::format(
              "has {} where a table of edges has a node. Pick the two node columns with --columns",
              excerpt(header[column])));
    }
  }
}

// "a activates b", "a -> b".
void refuse_triples(const Reading& reading, std::span<const Row> rows) {
  const auto is_word = [](std::string_view cell) { return !cell.empty() && !is_number(cell); };
  const auto is_symbol = [](std::string_view cell) { return plain_name(cell).empty(); };
  if (rows[0].width() < 3 || !whole_column(rows, 1, is_word)) return;
  const CellSet left = cells_in(rows, 0);
  const CellSet middle = cells_in(rows, 1);
  const CellSet right = cells_in(rows, 2);
  const bool ends_meet = whole_column(rows, 2, is_word) && share_a_cell(left, right);
  if ((ends_meet || whole_column(rows, 1, is_symbol)) && !share_a_cell(left, middle) &&
      !share_a_cell(middle, right)) {
    reading.fail_at(rows[0].line,
                    "seems to have a relation between its two nodes. Use --columns 1,3 if so, or "
                    "--columns 1,2 if not");
  }
}

// Each node has one row, the rows vary in length, and the further cells are nodes too.
void refuse_adjacency_list(const Reading& reading, std::span<const Row> rows) {
  const auto [narrowest, widest] = std::ranges::minmax_element(rows, {}, &Row::width);
  if (narrowest->width() == widest->width() || widest->width() < 3 || !is_distinct(rows, 0)) return;
  if (std::ranges::any_of(rows, [](const Row& row) { return row.filled() < row.width(); })) return;
  CellSet labels = cells_in(rows, 0);
  labels.merge(cells_in(rows, 1));
  const CellSet third = cells_in(rows, 2);
  const auto known =
      std::ranges::count_if(third, [&](std::string_view cell) { return labels.contains(cell); });
  if (2 * known > third.size() ||
      (widest->width() > 4 && std::ranges::all_of(widest->cells, is_integer))) {
    reading.fail_at(widest->line,
                    "could list a node's neighbours, or have a label that needs quotes. Use "
                    "--format adjacency-list, or --columns 1,2 if the further cells are data");
  }
}

// "(1, 2)" would give the nodes "(1" and "2)".
void refuse_tuples(const Reading& reading, std::span<const Row> rows) {
  const auto opens = [](std::string_view cell) {
    return cell.find_first_of("([{") == 0 && cell.find_first_of(")]}") == std::string_view::npos;
  };
  if (whole_column(rows, 0, opens)) {
    reading.expected("two nodes", rows[0].line,
                     "Remove the brackets, or use --columns 1,2 to keep them in the labels");
  }
}

std::size_t widest_safe_row(const TableTop& top, std::span<const Row> rows) {
  std::size_t narrowest = std::string_view::npos;
  for (const Row& row : rows) {
    if (row.filled() >= 2) narrowest = std::min(narrowest, row.cells.size());
  }
  const bool has_free_text = std::ranges::any_of(rows, [&](const Row& row) {
    return row.cells.size() == narrowest && !row[2].empty() && !is_number(row[2]);
  });
  if (top.header) return std::max(top.header->cells.size(), narrowest);
  return has_free_text ? std::string_view::npos : narrowest;
}

// `shift` is 1 where the rows start with a name that the header does not cover.
std::optional<std::size_t> pick_time_column(const Reading& reading, const TableTop& top,
                                            std::size_t shift) {
  const std::string& wanted = reading.choices().time_column;
  if (wanted.empty()) return std::nullopt;
  if (const auto number = find_column(wanted, Row())) return number;
  if (!top.header) {
    reading.fail(
        fmt::format("no header has the time_column {}. Give its number, from 1", excerpt(wanted)));
  }
  const std::optional<std::size_t> named = find_column(wanted, *top.header);
  if (!named) reading.expected("the time_column " + excerpt(wanted), top.header->line);
  return *named + shift;
}

}  // namespace

TableLayout find_table_layout(Reading& reading, const TableSample& sample, const TableTop& top) {
  const std::span<const Row> rows = std::span(sample.rows).subspan(top.rows);
  if (rows.empty())
    reading.fail_at(sample.rows.back().line,
                    "is a header with no edges below it. If it is an edge, use --header no");
  const bool by_number = chosen_columns(reading.choices(), Row()).has_value();
  const bool shifted = !by_number && top.header && top.rows > 0 &&
                       has_unheaded_row_names(reading, *top.header, rows);

  const std::optional<std::size_t> time = pick_time_column(reading, top, shifted ? 1 : 0);
  TableLayout layout;
  if (reading.choices().columns) {
    layout.columns = pick_chosen_columns(reading, top);
  } else if (top.columns) {
    layout = {*top.columns, widest_safe_row(top, rows)};
  } else if (time && *time < 2 && !shifted) {
    layout = {{1 - *time, 2}, widest_safe_row(top, rows)};
  } else {
    layout = {shifted ? NodeColumns{0, 1} : pick_first_columns(reading, top, rows),
              widest_safe_row(top, rows)};
    if (top.header) refuse_data_columns(reading, *top.header, layout.columns);
    if (!shifted && layout.columns == NodeColumns{0, 1}) {
      refuse_tuples(reading, rows);
      refuse_triples(reading, rows);
      if (!top.header) refuse_adjacency_list(reading, rows);
    }
  }
  if (shifted) layout.columns = {layout.columns[0] + 1, layout.columns[1] + 1};
  layout.time = time;
  if (time == layout.columns[0] || time == layout.columns[1]) {
    reading.fail(
        fmt::format("column {} cannot hold both the times and nodes. Change time_column or columns",
                    *time + 1));
  }
  if (std::max(layout.columns[0], layout.columns[1]) > 1) {
    reading.note("nodes from columns {} and {}", layout.columns[0] + 1, layout.columns[1] + 1);
  }
  return layout;
}

}  // namespace qlp
