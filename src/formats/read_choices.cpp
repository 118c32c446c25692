#include "formats/read_choices.h"

#include <algorithm>
#include <span>
#include <string_view>
#include <vector>

#include "formats/format.h"
#include "formats/text/decoding.h"
#include "formats/text/rows.h"
#include "formats/text/scanning.h"
#include "support/error.h"
#include "support/text.h"

namespace qlp {
namespace {

[[noreturn]] void refuse_setting(std::string_view key, std::string_view wanted,
                                 std::string_view value) {
  throw InputError("{} must be {}, not {}", key, wanted, excerpt(value));
}

bool parse_yes_or_no(std::string_view key, std::string_view value) {
  const std::string word = lowered(value);
  if (word == "yes" || word == "true") return true;
  if (word == "no" || word == "false") return false;
  refuse_setting(key, "yes or no", value);
}

char parse_separator(std::string_view value) {
  for (const char separator : kSeparators) {
    if (lowered(value) == separator_name(separator) || value == std::string(1, separator))
      return separator;
  }
  if (value == "\\t") return '\t';
  if (value == "::" || lowered(value) == separator_name(kDoubleColon)) return kDoubleColon;
  refuse_setting("separator", "space, tab, comma, semicolon, pipe or double-colon", value);
}

std::array<std::string, 2> parse_columns(std::string_view value) {
  const Row row = split_line(value, ',');
  if (row.cells.size() != 2 || row.filled() != 2 || row[0] == row[1] || parse_count(row[0]) == 0 ||
      parse_count(row[1]) == 0) {
    refuse_setting("columns", "two different names or numbers from 1, such as 2,3", value);
  }
  return {std::string(row[0]), std::string(row[1])};
}

std::string parse_comment_marks(const std::string& value) {
  if (lowered(value) == "none") return "";
  const auto is_mark = [](char c) { return ' ' < c && c < 0x7f && c != '"' && !is_digit(c); };
  if (value.empty() || !std::ranges::all_of(value, is_mark)) {
    refuse_setting("comments", "the characters that start a comment, or none", value);
  }
  return value;
}

void apply_setting(ReadChoices& choices, const std::string& key, const std::string& value) {
  if (key == "format") {
    const Format* format = find_format(value);
    if (format == nullptr) refuse_setting(key, "one of " + format_names(Use::kReading), value);
    choices.format = format->name;
  } else if (key == "member") {
    if (value.empty()) refuse_setting(key, "the name of a file, sheet or variable", value);
    choices.member = value;
  } else if (key == "columns") {
    choices.columns = parse_columns(value);
  } else if (key == "where") {
    choices.where = parse_conditions(value);
    if (choices.where.empty()) {
      refuse_setting(key, "comparisons such as score >= 700 or type == physical, joined by \"and\"",
                     value);
    }
  } else if (key == "header") {
    choices.header = parse_yes_or_no(key, value);
  } else if (key == "skip") {
    if (!parse_count(value)) refuse_setting(key, "a number of lines", value);
    choices.skip = *parse_count(value);
  } else if (key == "separator") {
    choices.separator = parse_separator(value);
  } else if (key == "comments") {
    choices.comments = parse_comment_marks(value);
  } else if (key == "encoding") {
    if (!is_known_encoding(value)) refuse_setting(key, "a name that `iconv -l` lists", value);
    choices.encoding = value;
  } else if (key == "node_label") {
    if (value.empty()) refuse_setting(key, "the name of a node attribute, or id", value);
    choices.node_label = value;
  } else if (key == "bipartite") {
    choices.bipartite = parse_yes_or_no(key, value);
  } else if (key == "largest_component") {
    choices.largest_component = parse_yes_or_no(key, value);
  } else if (key == kTimeColumn) {
    if (value.empty() || parse_count(value) == 0)
      refuse_setting(key, "a column's name, or its number from 1", value);
    choices.time_column = value;
  } else if (key == kTestShare) {
    choices.test_share = parse_number(value).value_or(0);
    if (choices.test_share <= 0 || choices.test_share >= 1)
      refuse_setting(key, "a number between 0 and 1", value);
  } else {
    std::vector<std::string> known;
    for (const ReadOption& option : read_options()) known.push_back(option.key);
    throw InputError("unknown reader option {}; the nearest is {}", key, nearest_word(key, known));
  }
}

}  // namespace

std::span<const ReadOption> read_options() {
  static const std::vector<ReadOption> options{
      {"format", "NAME", "Read as " + format_names(Use::kReading)},
      {"member", "NAME", "The file in an archive, sheet in a workbook or variable in a .mat file"},
      {"columns", "A,B", "The two node columns, by name or by number from 1"},
      {"where", "TEST", "Keep the rows that pass, such as 'combined_score >= 700' or '3 == 1'"},
      {"header", "yes|no", "Whether the first row names the columns"},
      {"skip", "LINES", "Ignore this many lines at the top"},
      {"separator", "NAME", "Between cells: space, tab, comma, semicolon, pipe or double-colon"},
      {"comments", "MARKS", "The characters that start a comment line, or none (default: #%)"},
      {"encoding", "NAME", "The text encoding, such as UTF-8 or Windows-1251"},
      {"node_label", "NAME", "The node attribute to take labels from, or id"},
      {"bipartite", "", "The two columns name different nodes, even where they use the same label"},
      {"largest_component", "", "Keep only the largest connected component"},
  };
  return options;
}

void check_read_setting(const std::string& key, const std::string& value) {
  ReadChoices::from({{key, value}});
}

ReadChoices ReadChoices::from(const ReadSettings& settings) {
  ReadChoices choices;
  for (const auto& [key, value] : settings) apply_setting(choices, key, value);
  return choices;
}

}  // namespace qlp
