#include "cli/table_fields.h"

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <vector>

#include "formats/text/scanning.h"

namespace qlp::cli {
namespace {

// Each word in these lists has a space on either side.
constexpr std::string_view kMonthNames =
    " january february march april may june july august september october november december ";
constexpr std::string_view kDayNames = " monday tuesday wednesday thursday friday saturday sunday ";
// German, French, Spanish, Italian, Portuguese and Dutch names that the English list lacks.
constexpr std::string_view kOtherMonthNames =
    " märz mrz mai juni juli oktober dezember janvier février mars avril juin juillet août"
    " septembre octobre novembre décembre enero febrero marzo abril mayo junio julio agosto"
    " septiembre octubre noviembre diciembre gennaio febbraio aprile maggio giugno luglio settembre"
    " ottobre dicembre janeiro fevereiro março maio junho julho setembro outubro novembro dezembro"
    " januari februari maart mrt mei augustus ";
// The other words that may stand among the digits of a number, a date or a time.
constexpr std::string_view kWordsAmongDigits = " e a p am pm t z utc gmt st nd rd th of de ";

bool abbreviates(std::string_view word, std::string_view names) {
  return word.size() >= 3 && names.find(' ' + std::string(word)) != std::string_view::npos;
}

bool starts_with_one_of(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](auto start) { return text.starts_with(start); });
}

// The runs of Latin letters. In UTF-8, a Western accented letter is 0xC3 and one more byte.
std::vector<std::string_view> latin_words(std::string_view text) {
  const auto is_letter = [&](std::size_t at) {
    return (text[at] >= 'a' && text[at] <= 'z') || text[at] == '\xC3' ||
           (at > 0 && text[at - 1] == '\xC3');
  };
  std::vector<std::string_view> words;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t start = at;
    while (at < text.size() && is_letter(at)) ++at;
    if (at > start) words.push_back(text.substr(start, at - start));
  }
  return words;
}

// Spreadsheets accept countless layouts of dates, so this checks the words and not their order.
bool is_number_or_date(std::string_view text) {
  if (text.find_first_of("0123456789") == std::string_view::npos) return false;
  const std::vector<std::string_view> words = latin_words(text);
  const bool opens_as_number =
      text.find_first_of("0123456789.,($%") == 0 || starts_with_one_of(text, {"€", "£", "¥"});
  if (!opens_as_number) {
    if (words.empty() || !text.starts_with(words.front())) return false;
    // The gene SEPT2 becomes a date, but the gene MON2 does not.
    const bool opens_with_day = abbreviates(words.front(), kDayNames) &&
                                text.find_first_of(" ,.") != std::string_view::npos;
    if (!opens_with_day && !abbreviates(words.front(), kMonthNames)) return false;
  }
  return std::ranges::all_of(words, [](std::string_view word) {
    return abbreviates(word, kMonthNames) || abbreviates(word, kDayNames) ||
           abbreviates(word, kOtherMonthNames) ||
           kWordsAmongDigits.find(' ' + std::string(word) + ' ') != std::string_view::npos;
  });
}

// qlp_analysis/spreadsheet.py has the same rule, and tests/spreadsheet_cases.json tests both.
bool is_misread_by_spreadsheets(std::string_view label) {
  constexpr std::string_view kBlanks = " \t\n\v\f\r";
  std::string text = lowered(replace_all(label, "\u00a0", " "));
  text.erase(text.find_last_not_of(kBlanks) + 1);
  text.erase(0, text.find_first_not_of(kBlanks));
  return text.find_first_of("=+-@'#") == 0 || text == "true" || text == "false" ||
         is_number_or_date(text);
}

std::string quoted_if_any_of(std::string_view marks, std::string_view text) {
  if (text.find_first_of(marks) == std::string_view::npos) return std::string(text);
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

}  // namespace

std::string tsv_field(std::string_view label) {
  return quoted_if_any_of("\t\r\n\"", label);
}

std::string spreadsheet_field(std::string_view label) {
  const std::string guarded = (is_misread_by_spreadsheets(label) ? "'" : "") + std::string(label);
  return quoted_if_any_of(",;\t\r\n\"", guarded);
}

std::string label_in_path(std::string_view label) {
  return quoted_if_any_of(">|\"", label);
}

}  // namespace qlp::cli
