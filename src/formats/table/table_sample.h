#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/reading.h"
#include "formats/text/rows.h"

namespace qlp {

/// Titles and a header take at most this many rows.
constexpr std::size_t kMostTopRows = 12;

/// The two columns that name nodes, from 0.
using NodeColumns = std::array<std::size_t, 2>;
using CellSet = std::unordered_set<std::string_view>;

/// The first rows of a table, from which its layout is worked out.
struct TableSample {
  char separator = kBlanks;
  std::vector<Row> rows;
  /// The comments among and above these rows.
  std::vector<std::string_view> comments;
  /// Whether the file has no more rows.
  bool complete = false;

  /// The rows that are too far down to be titles.
  std::span<const Row> body() const {
    return std::span(rows).subspan(std::min(kMostTopRows, rows.size() / 2));
  }
  /// The most common width in the body.
  std::size_t width() const;
};

/// With the user's separator, or else the one that makes the best edge list. Has at least one row.
TableSample sample_table(const Reading& reading);

/// The different cells of a column.
CellSet cells_in(std::span<const Row> rows, std::size_t column);
bool share_a_cell(const CellSet& a, const CellSet& b);

/// Whether there are rows, and each one's cell in `column` passes `test`.
template <typename Test>
bool whole_column(std::span<const Row> rows, std::size_t column, Test test) {
  return !rows.empty() &&
         std::ranges::all_of(rows, [&](const Row& row) { return test(row[column]); });
}

/// The rows from `first` to the end of the file.
std::int64_t count_rows(const Reading& reading, const Row& first, char separator);

}  // namespace qlp
