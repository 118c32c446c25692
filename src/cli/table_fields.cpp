#include "cli/table_fields.h"

#include <algorithm>
#include <array>

#include "formats/text/scanning.h"

namespace qlp::cli {
namespace {

std::string quoted_if_any_of(std::string_view marks, std::string_view text) {
  if (text.find_first_of(marks) == std::string_view::npos) return std::string(text);
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

// Such as the genes SEPT2 and MARCH1.
bool is_like_a_date(std::string_view word) {
  constexpr auto kMonths = std::to_array<std::string_view>(
      {"january", "february", "march", "april", "may", "june", "july", "august", "september",
       "october", "november", "december"});
  const std::size_t letters = word.find_first_of("0123456789 -./");
  return letters >= 3 && letters != std::string_view::npos &&
         std::ranges::any_of(word.substr(letters), is_digit) &&
         std::ranges::any_of(kMonths, [&](std::string_view month) {
           return month.starts_with(word.substr(0, letters));
         });
}

bool is_misread_by_spreadsheets(std::string_view label) {
  const std::string word = lowered(label);
  return word.find_first_of("=+-@'#$.,(0123456789") == 0 || word.starts_with("€") ||
         word.starts_with("£") || word == "true" || word == "false" || is_like_a_date(word);
}

}  // namespace

std::string tsv_field(std::string_view label) {
  return quoted_if_any_of("\t\r\n\"", label);
}

std::string spreadsheet_field(std::string_view label) {
  const std::string guarded = (is_misread_by_spreadsheets(label) ? "'" : "") + std::string(label);
  return quoted_if_any_of(",;\t\r\n\"", guarded);
}

}  // namespace qlp::cli
