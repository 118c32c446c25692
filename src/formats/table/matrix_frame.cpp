#include "formats/table/matrix_frame.h"

#include <algorithm>
#include <string>
#include <vector>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

// As ids and years do, and counts seldom.
bool rise_strictly(std::span<const std::string_view> cells) {
  const auto falls = [](std::string_view a, std::string_view b) {
    return parse_count(a) >= parse_count(b);
  };
  return cells.size() >= 2 && parse_count(cells[0]) &&
         std::ranges::adjacent_find(cells, falls) == cells.end();
}

}  // namespace

std::optional<double> matrix_entry(std::string_view cell) {
  if (cell.empty()) return 0;
  if (const auto number = parse_number(cell)) return number;
  const std::string word = lowered(cell);
  if (word == "true" || word == "false") return word == "true";
  return std::nullopt;
}

bool is_entry(std::string_view cell) {
  return matrix_entry(cell) || is_missing_value(cell);
}

std::size_t matrix_width(const TableSample& sample) {
  std::size_t width = sample.rows.back().cells.size();
  const auto is_empty = [](std::string_view cell) { return cell.empty(); };
  const bool writes_zeros = sample.rows.back().filled() == sample.rows.back().width();
  while (writes_zeros && whole_column(sample.rows, width - 1, is_empty)) --width;
  return width;
}

std::span<const Row> below_titles(const TableSample& sample, std::size_t width) {
  std::span<const Row> rows = sample.rows;
  const auto is_words = [](const Row& row) {
    return !is_entry(row[0]) && !is_entry(row[row.width() - 1]);
  };
  while (rows.size() > 1 && is_words(rows[0]) &&
         (rows[0].filled() == 1 || rows[0].cells.size() + 1 < width || rows[0].width() > width ||
          !is_entry(rows[1][1]))) {
    rows = rows.subspan(1);
  }
  return rows;
}

MatrixFrame find_frame(const Reading& reading, const TableSample& sample) {
  MatrixFrame frame;
  frame.width = matrix_width(sample);
  frame.rows = below_titles(sample, frame.width);
  frame.row_count = count_rows(reading, frame.rows[0], sample.separator);
  const Row& top = frame.rows[0];
  const std::span<const Row> below = frame.rows.subspan(1);
  const bool top_has_words =
      top.cells.size() > 1 && !std::all_of(top.cells.begin() + 1, top.cells.end(), is_entry);
  const bool side_has_words = !below.empty() && !whole_column(below, 0, is_entry);
  const bool top_is_distinct = CellSet(top.cells.begin(), top.cells.end()).size() >= top.width();
  const bool side_is_distinct = cells_in(below, 0).size() == below.size();
  const bool has_blank_corner =
      top.cells.size() + 1 == frame.width || (top[0].empty() && top.filled() + 1 == frame.width);
  const bool is_framed =
      top_is_distinct && side_is_distinct &&
      (has_blank_corner || (frame.row_count == frame.width && !is_entry(top[0])));
  frame.has_column_names = reading.choices().header.value_or(
      top_has_words || is_framed || (frame.row_count == frame.width + 1 && top_is_distinct));
  frame.has_row_names =
      side_has_words || (is_framed && frame.has_column_names) ||
      (side_is_distinct && frame.row_count - frame.has_column_names + 1 == frame.width);
  return frame;
}

void find_numbered_margins(const Reading& reading, MatrixFrame& frame) {
  const Row& top = frame.rows[0];
  const std::span<const Row> below = frame.rows.subspan(1);
  const std::span<const std::string_view> cells = top.cells;
  const bool starts_with_word = !is_entry(top[0]);
  if (!frame.has_row_names && starts_with_word && cells_in(below, 0).size() == below.size()) {
    std::vector<std::string_view> side;
    for (const Row& row : below) side.push_back(row[0]);
    frame.has_row_names = is_entry(top[1]) || (side.size() >= 4 && rise_strictly(side)) ||
                          (is_node_word(top[0]) && !continues_series(top[0], top[1]));
    if (frame.has_row_names) frame.has_column_names = reading.choices().header.value_or(true);
  }
  if (frame.has_column_names || reading.choices().header ||
      !rise_strictly(cells.subspan(starts_with_word ? 1 : 0)))
    return;
  if (!is_node_word(top[0])) {
    reading.fail_at(top.line,
                    "could name the columns or hold counts. Settle it with --header yes or "
                    "--header no");
  }
  frame.has_column_names = true;
}

}  // namespace qlp
