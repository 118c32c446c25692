#include "formats/table/row_filter.h"

#include <algorithm>
#include <optional>

#include "formats/text/scanning.h"

namespace qlp {
namespace {

constexpr std::size_t kMitabColumns = 15;

bool may_be_missing(const Row& row, std::size_t column) {
  return row[column].size() <= 4 && !row.is_quoted(column) && is_missing_value(row[column]);
}

bool labels_are_unlike_missing_values(std::span<const Row> rows, std::size_t column) {
  const auto all_labels = [&](auto test) {
    return std::ranges::all_of(rows, [&](const Row& row) {
      return row[column].empty() || may_be_missing(row, column) || test(row);
    });
  };
  // As in MITAB, where most columns are optional.
  const bool dashes_fill_gaps = std::ranges::any_of(rows, [&](const Row& row) {
    return row.cells.size() >= kMitabColumns &&
           std::count(row.cells.begin() + 2, row.cells.end(), "-") > 0;
  });
  return !all_labels([](const Row&) { return false; }) &&
         (dashes_fill_gaps || all_labels([&](const Row& row) { return row.is_quoted(column); }) ||
          all_labels([&](const Row& row) { return is_number(row[column]); }) ||
          all_labels([&](const Row& row) { return row[column].find(':') != row.line.npos; }));
}

}  // namespace

RowFilter::RowFilter(Reading& reading, const TableLayout& layout, std::span<const Row> rows)
    : reading_(reading), layout_(layout) {
  for (const Condition& condition : reading.choices().where)
    columns_.push_back(layout.column(reading, condition.column, "--where"));
  for (const int side : {0, 1})
    marks_missing_ends_[side] = labels_are_unlike_missing_values(rows, layout.columns[side]);
  const std::size_t width = std::ranges::max_element(rows, {}, &Row::width)->width();
  for (const std::size_t column : columns_) {
    if (column >= std::max(width, layout.names.cells.size()))
      reading.expected(fmt::format("a column {}, for --where", column + 1), rows[0].line);
  }
}

bool RowFilter::passes_each_condition(const Row& row) {
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    const std::optional<bool> passes = reading_.choices().where[c].passes(row[columns_[c]]);
    if (!passes)
      reading_.expected(
          fmt::format("a {} in column {}, for --where",
                      reading_.choices().where[c].is_date ? "date" : "number", columns_[c] + 1),
          row.line);
    if (*passes) continue;
    ++failed_;
    return false;
  }
  return true;
}

bool RowFilter::has_both_ends(const Row& row) {
  for (const int side : {0, 1}) {
    const std::size_t column = layout_.columns[side];
    if (!marks_missing_ends_[side] || is_digit(row[column][0]) || !may_be_missing(row, column))
      continue;
    if (without_end_++ == 0) first_missing_ = row[column];
    return false;
  }
  return true;
}

void RowFilter::finish(std::int64_t rows_kept) const {
  if (without_end_ > 0) {
    reading_.note("{} dropped in which {} or the like stands for a missing end",
                  counted(without_end_, "row"), excerpt(first_missing_));
  }
  if (columns_.empty()) return;
  if (rows_kept == 0) reading_.fail(fmt::format("--where keeps none of the {} rows", failed_));
  reading_.note("--where dropped {} of {} rows", failed_, failed_ + without_end_ + rows_kept);
}

}  // namespace qlp
