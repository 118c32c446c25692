#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

/// Small helpers for decoded text, which is UTF-8 with lines that end in LF.
namespace qlp {

constexpr bool is_digit(char c) {
  return '0' <= c && c <= '9';
}
constexpr bool is_blank(char c) {
  return c == ' ' || c == '\t';
}

/// Removes the first line from `text` and returns it without its end.
std::string_view take_line(std::string_view& text);

/// The number, from 1, of the line that holds the byte at `offset`.
std::int64_t line_number(std::string_view text, std::size_t offset);

/// Without the spaces at its ends, including the invisible ones that pasted text brings along.
std::string_view trimmed(std::string_view text);

/// ASCII letters in lower case.
std::string lowered(std::string_view text);
/// Whether `text` starts with `prefix` in any letter case. `prefix` must be in lower case.
bool starts_like(std::string_view text, std::string_view prefix);

/// Whether `word` is in `list`, whose entries are separated by spaces. A star at one end of an
/// entry stands for any start or end, so that "*.md" takes "notes.md".
bool is_listed(std::string_view word, std::string_view list);

/// Digits, perhaps after a sign.
bool is_integer(std::string_view text);
/// The value of digits without a sign. A value too large for the type gives the largest value.
std::optional<std::int64_t> parse_count(std::string_view text);
/// The magnitudes that stand in for those that a double cannot hold. So 1e-400 is still above 0.
constexpr double kLargestNumber = std::numeric_limits<double>::max();
constexpr double kSmallestNumber = std::numeric_limits<double>::denorm_min();
/// A number in decimal notation, with a point or a comma. Not "nan" or "inf".
std::optional<double> parse_number(std::string_view text);
inline bool is_number(std::string_view text) {
  return parse_number(text).has_value();
}
/// The digits of a whole number that may be written as "7.0" or "1e+05". A plain integer is kept
/// as it is, with any leading zeros.
std::optional<std::string> whole_number(std::string_view text);
/// Whether a spreadsheet, R or pandas writes this for a missing value.
bool is_missing_value(std::string_view text);
inline bool is_absent(std::string_view cell) {
  return cell.empty() || is_missing_value(cell);
}

/// Makes text fit for a message: in quotes, cut short and with control characters spelt out.
std::string excerpt(std::string_view text);
/// "1 loop", "2 loops".
std::string counted(std::int64_t count, std::string_view noun);

std::string replace_all(std::string_view text, std::string_view old, std::string_view replacement);
/// Replaces character references such as "&#233;", and with `kXml` also names such as "&amp;".
enum class Entities { kNumeric, kXml };
std::string unescaped(std::string_view text, Entities entities);

/// `text` as one word of a shell command, in quotes if it needs them.
std::string shell_word(std::string_view text);

}  // namespace qlp
