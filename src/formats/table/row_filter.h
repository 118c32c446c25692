#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "formats/table/table_layout.h"

namespace qlp {

/// Says which rows of an edge list are edges: those that pass `--where`, and have both ends.
class RowFilter {
 public:
  /// `rows` are those of the sample below its header. The rest must outlive this object.
  RowFilter(Reading& reading, const TableLayout& layout, std::span<const Row> rows);

  bool passes_where(const Row& row) { return columns_.empty() || passes_each_condition(row); }
  bool tests(std::size_t column) const { return std::ranges::count(columns_, column) > 0; }
  /// A cell such as NA stands for no node where it has no quotes, and the other labels of its
  /// column are all in quotes, all numbers or all of the form "database:name"; or in MITAB.
  bool has_both_ends(const Row& row);

  /// Notes what was dropped. Fails if `--where` left nothing.
  void finish(std::int64_t rows_kept) const;

 private:
  bool passes_each_condition(const Row& row);

  Reading& reading_;
  const TableLayout& layout_;
  // For each condition.
  std::vector<std::size_t> columns_;
  std::array<bool, 2> marks_missing_ends_{};
  std::int64_t failed_ = 0;
  std::int64_t without_end_ = 0;
  std::string_view first_missing_;
};

}  // namespace qlp
