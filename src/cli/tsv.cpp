#include "cli/tsv.h"

namespace qlp::cli {

std::string tsv_field(std::string_view label) {
  if (label.find_first_of("\t\r\n\"") == std::string_view::npos) return std::string(label);
  std::string field = "\"";
  for (const char letter : label) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

}  // namespace qlp::cli
