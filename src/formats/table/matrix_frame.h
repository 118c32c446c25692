#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "formats/table/table_sample.h"

/// Tells a matrix's entries from the titles and names around them.
namespace qlp {

/// An empty cell is a zero.
std::optional<double> matrix_entry(std::string_view cell);
/// Or a missing value.
bool is_entry(std::string_view cell);

/// The cells in the last sampled row, but for a column that a separator at each line's end makes.
std::size_t matrix_width(const TableSample& sample);
/// Passes over titles: rows of less than half the width, or of words above a row that has more.
std::span<const Row> below_titles(const TableSample& sample, std::size_t width);

/// Where the numbers are in a table.
struct MatrixFrame {
  /// From the names of the columns, if there are any, on.
  std::span<const Row> rows;
  std::int64_t row_count = 0;
  std::size_t width = 0;
  bool has_column_names = false;
  bool has_row_names = false;

  std::size_t size() const { return width - has_row_names; }
  bool is_square() const { return row_count - has_column_names == size(); }
  std::span<const Row> body() const { return rows.subspan(has_column_names); }
  std::string_view at(std::size_t i, std::size_t j) const { return body()[i][j + has_row_names]; }
  // R leaves out the corner.
  std::string_view column_name(std::size_t j) const {
    return rows[0][j + (has_row_names && rows[0].cells.size() >= width)];
  }
};

MatrixFrame find_frame(const Reading& reading, const TableSample& sample);
/// Where rows and columns are different nodes, the shape does not show names that are numbers.
/// This adds them to `frame`, and fails where the first row could be names or entries.
void find_numbered_margins(const Reading& reading, MatrixFrame& frame);

}  // namespace qlp
