#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/reading.h"
#include "formats/table/layout.h"
#include "formats/text/rows.h"

namespace qlp {

/// Titles and a header take at most this many rows.
constexpr std::size_t kMostTopRows = 12;

using CellSet = std::unordered_set<std::string_view>;

/// The first rows of a table, from which its layout is worked out.
struct TableSample {
  char separator = kBlanks;
  std::vector<Row> rows;
  /// The comments among and above these rows.
  std::vector<std::string_view> comments;

  /// The rows that are too far down to be titles.
  std::span<const Row> body() const {
    return std::span(rows).subspan(std::min(kMostTopRows, rows.size() / 2));
  }
  /// The most common width in the body.
  std::size_t width() const;
  /// The last comment above `row`, without its mark, if separators split it into `cells` names.
  Row comment_above(const Row& row, std::size_t cells) const;
};

/// Splits at the user's separator, at `separator`, or else at the one that makes the best edge
/// list, and notes which. The sample has at least one row.
TableSample sample_table(Reading& reading, std::optional<char> separator = {});

/// A layout whose data starts at `first`.
TableLayout start_layout(const Reading& reading, char separator, const Row& first);

/// Fails where a separator has split labels such as "(1, 2)". `option` would accept them.
void refuse_split_tuples(const Reading& reading, std::span<const Row> rows,
                         std::string_view option);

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
