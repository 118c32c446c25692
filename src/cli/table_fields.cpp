#include "cli/table_fields.h"

#include "cli/spreadsheet_guard.h"
#include "formats/text/scanning.h"

namespace qlp::cli {
namespace {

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

}  // namespace qlp::cli
