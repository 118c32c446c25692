#include "formats/table/table_layout.h"

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "formats/table/column_names.h"
#include "formats/table/node_columns.h"
#include "formats/text/scanning.h"
#include "support/text.h"

namespace qlp {
namespace {

bool is_distinct(std::span<const Row> rows, std::size_t column) {
  return cells_in(rows, column).size() == rows.size();
}

// R's write.table puts a name before each row, and nothing above those names. But a header may also
// leave out a last column of weights.
bool has_unheaded_row_names(const Reading& reading, const Row& header, std::span<const Row> rows,
                            ColumnProfiles& profiles) {
  const auto is_one_wider = [&](const Row& row) { return row.width() == header.cells.size() + 1; };
  if (!std::ranges::all_of(rows, is_one_wider) || !is_distinct(rows, 0)) return false;
  if (header.has_quotes && rows[0].line.starts_with('"')) return true;
  if (profiles[0].kind != ColumnProfile::Kind::kWholeNumbers || profiles.size() < 3) return false;
  const bool counts = rows.size() >= 3 && profiles[0].counts_rows;
  if (counts && profiles[1].kind == ColumnProfile::Kind::kWords &&
      profiles[2].kind == ColumnProfile::Kind::kWords)
    return true;
  if (are_partners(profiles, {1, 2}) && (counts || !are_partners(profiles, {0, 1}))) return true;
  // Those of a subset of the rows have gaps.
  const bool may_count = counts || (profiles[0].ascends && rows.size() >= 20);
  if (may_count && !chosen_columns(reading.choices(), Row())) {
    reading.fail_at(
        header.line,
        "has one name fewer than the rows have cells, and the first column may count the "
        "rows. Settle it by number, with --columns 2,3 or --columns 1,2");
  }
  return false;
}

// The first two columns that hold anything but row names.
NodeColumns first_filled_columns(const Row& names, std::span<const Row> rows) {
  // pandas calls an index that it has read back "Unnamed: 0".
  const auto is_unnamed = [&](std::size_t column) {
    return (column == 0 && names[0].empty()) || plain_name(names[column]).starts_with("unnamed");
  };
  const bool has_header = !names.cells.empty();
  std::size_t first = 0;
  while (has_header && rows[0].width() > first + 2 && is_unnamed(first)) ++first;
  const auto next_filled = [&](std::size_t column) {
    const auto is_empty = [](std::string_view cell) { return cell.empty(); };
    while (column + 1 < rows[0].width() && whole_column(rows, column, is_empty)) ++column;
    return column;
  };
  const NodeColumns filled{next_filled(first), next_filled(next_filled(first) + 1)};
  // An empty column is missing data, not layout, if it has a name or a weight would take its place.
  const bool is_layout = has_header
                             ? names[filled[0] - 1].empty() &&
                                   (filled[1] == filled[0] + 1 || names[filled[1] - 1].empty())
                             : rows.size() > 1 && whole_column(rows, filled[0], is_number) ==
                                                      whole_column(rows, filled[1], is_number);
  return is_layout ? filled : NodeColumns{first, first + 1};
}

// PyTorch Geometric keeps the sources in one row and the targets in another.
void refuse_transposed(const Reading& reading, std::span<const Row> rows, char separator) {
  const auto is_long = [&](const Row& row) {
    return row.width() == rows[0].width() && row.width() > 2 * rows.size() &&
           std::all_of(row.cells.begin() + 1, row.cells.end(), is_number);
  };
  // There may be a row of weights too, and one that numbers the columns.
  if (rows.size() >= 2 && rows.size() <= 4 && std::ranges::all_of(rows, is_long)) {
    reading.fail_at(
        rows[0].line,
        fmt::format(
            "may have an edge in each column. If so, transpose the file; one without names "
            "as with numpy.savetxt(new, numpy.loadtxt(old{}).T, \"%d\"); if not, use --columns 1,2",
            is_blank(separator) ? "" : fmt::format(", delimiter=\"{}\"", separator)));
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

// "start" and "end" can be nodes, or the times of a contact.
void refuse_intervals(const Reading& reading, const Row& names, NodeColumns named,
                      ColumnProfiles& profiles) {
  if (plain_name(names[named[0]]) != "start" || named[1] != named[0] + 1 ||
      named[1] + 2 >= profiles.size())
    return;
  const NodeColumns next{named[1] + 1, named[1] + 2};
  if (profiles[named[0]].holds_times || are_partners(profiles, next)) {
    reading.fail_at(names.line, fmt::format("may have times before its nodes. Settle it with "
                                            "--columns {},{} or --columns {},{}",
                                            next[0] + 1, next[1] + 1, named[0] + 1, named[1] + 1));
  }
}

// After "drug" and "target", "source" is where the row came from.
void refuse_provenance(const Reading& reading, const Row& names, NodeColumns named,
                       ColumnProfiles& profiles) {
  const auto [source, target] = named;
  if (target == 0 || source < target || source >= profiles.size() ||
      are_partners(profiles, named) ||
      profiles[source].labels * profiles[source].labels > profiles.rows() + 10)
    return;
  reading.fail_at(names.line,
                  fmt::format("may name a source of data, and not of edges. Settle it with "
                              "--columns {},{} or --columns {},{}",
                              target, target + 1, source + 1, target + 1));
}

NodeColumns pick_columns(const Reading& reading, const TableLayout& layout, const TableTop& top,
                         std::span<const Row> rows, ColumnProfiles& profiles, bool shifted) {
  if (const auto& chosen = reading.choices().columns) {
    if (!top.header && !chosen_columns(reading.choices(), Row())) {
      reading.fail(fmt::format("no header has the columns {} and {}. Pick them by number",
                               excerpt((*chosen)[0]), excerpt((*chosen)[1])));
    }
    const std::optional<NodeColumns> columns = chosen_columns(reading.choices(), layout.names);
    if (!columns) {
      reading.expected(
          fmt::format("the columns {} and {}", excerpt((*chosen)[0]), excerpt((*chosen)[1])),
          top.header->line);
    }
    if ((*columns)[0] == (*columns)[1]) reading.fail("--columns names one column twice");
    return *columns;
  }
  const std::size_t shift = shifted ? 1 : 0;
  if (top.columns) {
    const NodeColumns named{(*top.columns)[0] + shift, (*top.columns)[1] + shift};
    refuse_intervals(reading, layout.names, named, profiles);
    if (plain_name(layout.names[named[0]]) == "source")
      refuse_provenance(reading, layout.names, named, profiles);
    return named;
  }
  if (layout.time && *layout.time < 2 && !shifted) return {1 - *layout.time, 2};

  refuse_transposed(reading, rows, profiles.separator());
  const NodeColumns first = first_filled_columns(layout.names, rows);
  if (first == NodeColumns{0, 1}) {
    refuse_tuples(reading, rows);
    if (!top.header) refuse_adjacency_list(reading, rows);
  }
  return find_node_columns(reading, profiles, layout.names, first,
                           top.header ? top.header->line : rows[0].line);
}

}  // namespace

std::size_t TableLayout::column(const Reading& reading, std::string_view wanted,
                                std::string_view purpose) const {
  if (const std::optional<std::size_t> found = find_column(wanted, names)) return *found;
  if (names.cells.empty()) {
    reading.fail(fmt::format("no header has the column {}, for {}. Give its number, from 1",
                             excerpt(wanted), purpose));
  }
  const std::vector<std::string> known(names.cells.begin(), names.cells.end());
  reading.expected(fmt::format("the column {}, for {}", excerpt(wanted), purpose), names.line,
                   "The nearest is " + excerpt(nearest_word(wanted, known)));
}

TableLayout find_table_layout(Reading& reading, const TableSample& sample, const TableTop& top,
                              FirstColumns first_columns) {
  const std::span<const Row> rows = std::span(sample.rows).subspan(top.rows);
  if (rows.empty())
    reading.fail_at(sample.rows.back().line,
                    "is a header with no edges below it. If it is an edge, use --header no");
  const ReadChoices& choices = reading.choices();
  ColumnProfiles profiles(reading, rows, sample.separator);
  TableLayout layout;
  if (top.header) layout.names = split_line(top.header->line, sample.separator);
  const bool shifted =
      top.header && top.rows > 0 && has_unheaded_row_names(reading, layout.names, rows, profiles);
  if (shifted) layout.names.cells.insert(layout.names.cells.begin(), "");

  if (!choices.columns) layout.widest = widest_safe_row(top, rows);
  if (!choices.time_column.empty())
    layout.time = layout.column(reading, choices.time_column, kTimeColumn);
  if (first_columns == FirstColumns::kInDoubt || choices.columns || top.columns)
    layout.columns = pick_columns(reading, layout, top, rows, profiles, shifted);
  if (layout.time == layout.columns[0] || layout.time == layout.columns[1]) {
    reading.fail(
        fmt::format("column {} cannot hold both the times and nodes. Change time_column or columns",
                    *layout.time + 1));
  }
  if (std::max(layout.columns[0], layout.columns[1]) > 1)
    reading.note("nodes from columns {} and {}", layout.columns[0] + 1, layout.columns[1] + 1);
  return layout;
}

}  // namespace qlp
