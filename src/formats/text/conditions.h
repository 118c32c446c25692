#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace qlp {

/// A comparison of a table's column with a value, such as "combined_score >= 700".
struct Condition {
  /// A name, or a number from 1.
  std::string column;
  /// One of ==, !=, <, <=, > and >=.
  std::string comparison;
  std::string value;
  /// Where the value is a number without quotes, or a date that is put in order. Otherwise cells
  /// are compared as text.
  std::optional<double> number;
  bool is_date = false;

  /// Nothing for a cell that cannot be put in order with the number. A missing value passes only
  /// `!=`.
  std::optional<bool> passes(std::string_view cell) const;
};

/// Comparisons joined by "and". Names and values may be in quotes of either kind. Empty where the
/// text is no such thing.
std::vector<Condition> parse_conditions(std::string_view text);

}  // namespace qlp
