#include "formats/weights/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/text/scanning.h"

namespace qlp {
namespace {

std::string_view flaw_of_weight(double value) {
  if (std::isnan(value)) return "is not a number";
  if (std::isinf(value)) return "is infinite";
  if (value == kLargestNumber || value == kSmallestNumber) return "is out of range";
  return value < 0 ? "is negative" : "";
}

// Strips what Python writes around a key or a number: 'weight', u'weight' or np.float64(2.5).
std::string_view python_literal(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with("np.") && text.ends_with(')'))
    text = text.substr(0, text.size() - 1).substr(text.find('(') + 1);
  if (text.starts_with("u'")) text.remove_prefix(1);
  const bool is_quoted =
      text.size() >= 2 && text.find_first_of("'\"") == 0 && text.back() == text[0];
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

std::vector<NamedValue> dictionary_entries(std::string_view text) {
  std::vector<NamedValue> entries;
  std::size_t start = 1;
  std::size_t colon = 0;
  int depth = 1;
  for (std::size_t at = 1; at < text.size() && depth > 0; ++at) {
    const char c = text[at];
    if (c == '\'' || c == '"') {
      for (++at; at < text.size() && text[at] != c; ++at) at += text[at] == '\\';
    }
    depth += (c == '{' || c == '[' || c == '(') - (c == '}' || c == ']' || c == ')');
    if (c == ':' && depth == 1 && colon < start) colon = at;
    if (depth > 1 || (depth == 1 && c != ',')) continue;
    if (colon >= start) {
      entries.push_back({python_literal(text.substr(start, colon - start)),
                         python_literal(text.substr(colon + 1, at - colon - 1))});
    }
    start = at + 1;
  }
  return entries;
}

}  // namespace

bool is_weight_name(std::string_view name) {
  return std::ranges::find(kWeightNames, name) != kWeightNames.end();
}

std::string weight_fault(double value) {
  const std::string_view flaw = flaw_of_weight(value);
  return flaw.empty() ? "" : fmt::format("the weight {}, which {}", value, flaw);
}

ParsedWeight parse_weight(std::string_view text) {
  if (text.empty()) return {0, "no weight"};
  std::optional<double> value = parse_number(text);
  if (!value) value = is_listed(lowered(text), "inf +inf -inf *infinity") ? HUGE_VAL : NAN;
  const std::string_view flaw = flaw_of_weight(*value);
  if (flaw.empty()) return {*value};
  return {0, fmt::format("the weight {}, which {}", excerpt(text), flaw)};
}

void DecimalMarks::see(std::string_view number, std::string_view where) {
  const auto mark = std::ranges::find_if(number, [](char c) { return c == ',' || c == '.'; });
  if (mark == number.end()) return;
  const std::size_t before = mark - number.begin();
  const bool may_group = 1 <= before && before <= 3 && number[0] != '0' &&
                         number.size() == before + 4 && is_integer(number.substr(before + 1));
  std::optional<std::string_view>& first = *mark == ',' ? doubtful_comma_ : doubtful_point_;
  if (may_group && !first) first = where;
  has_decimal_comma_ |= *mark == ',' && !may_group;
}

std::vector<NamedValue> named_values(std::string_view text) {
  if (text.starts_with('{')) return dictionary_entries(text);
  std::vector<NamedValue> entries;
  while (!text.empty()) {
    const std::string_view entry = text.substr(0, text.find('|'));
    text.remove_prefix(std::min(entry.size() + 1, text.size()));
    const std::size_t colon = entry.find(':');
    if (colon == entry.npos) continue;
    const std::string_view value = entry.substr(colon + 1);
    // A remark in brackets may follow the value.
    entries.push_back(
        {python_literal(entry.substr(0, colon)), python_literal(value.substr(0, value.find('(')))});
  }
  return entries;
}

}  // namespace qlp
