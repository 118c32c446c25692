#include "formats/text/scanning.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <system_error>
#include <utility>

namespace qlp {
namespace {

// No-break space, zero-width space, ideographic space, byte-order mark.
constexpr std::array<std::string_view, 4> kInvisibleSpaces{"\u00a0", "\u200b", "\u3000", "\ufeff"};

bool is_ascii(char c) {
  return (c & 0x80) == 0;
}

void append_utf8(std::string& text, std::uint32_t code) {
  const int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  constexpr std::array<std::uint32_t, 4> kLeads{0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(kLeads[trailing] | code >> 6 * trailing);
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

// The character that "&name;" stands for, or 0.
std::uint32_t entity_code(std::string_view name, Entities entities) {
  if (name.starts_with('#')) {
    const bool hexadecimal = starts_like(name, "#x");
    const char* end = name.data() + name.size();
    std::uint32_t code = 0;
    const auto parsed =
        std::from_chars(name.data() + 1 + hexadecimal, end, code, hexadecimal ? 16 : 10);
    const bool is_character = code < 0xd800 || (0xe000 <= code && code <= 0x10ffff);
    return parsed.ptr == end && is_character ? code : 0;
  }
  constexpr std::array<std::pair<std::string_view, char>, 5> kNamed{
      {{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}}};
  for (const auto& [known, character] : kNamed) {
    if (entities == Entities::kXml && name == known) return character;
  }
  return 0;
}

}  // namespace

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::int64_t line_number(std::string_view text, std::size_t offset) {
  return 1 + std::ranges::count(text.substr(0, offset), '\n');
}

std::string_view trimmed(std::string_view text) {
  for (;;) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    if (text.empty() || (is_ascii(text.front()) && is_ascii(text.back()))) return text;
    const std::size_t size = text.size();
    for (const std::string_view space : kInvisibleSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
    if (text.size() == size) return text;
  }
}

std::string lowered(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if ('A' <= c && c <= 'Z') c += 'a' - 'A';
  }
  return lower;
}

bool starts_like(std::string_view text, std::string_view prefix) {
  return lowered(text.substr(0, prefix.size())) == prefix;
}

bool is_listed(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::string_view entry = list.substr(0, list.find(' '));
    list.remove_prefix(std::min(entry.size() + 1, list.size()));
    if (word == entry || (entry.starts_with('*') && word.ends_with(entry.substr(1))) ||
        (entry.ends_with('*') && word.starts_with(entry.substr(0, entry.size() - 1))))
      return true;
  }
  return false;
}

bool is_integer(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

std::optional<std::int64_t> parse_count(std::string_view text) {
  if (text.empty() || !is_digit(text.front())) return std::nullopt;
  std::int64_t count = std::numeric_limits<std::int64_t>::max();
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, count).ptr != end) return std::nullopt;
  return count;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.size() == 1 && is_digit(text[0])) return text[0] - '0';
  if (text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || !(is_digit(text.back()) || text.back() == '.')) return std::nullopt;
  if (text.find(',') != std::string_view::npos) return parse_number(replace_all(text, ",", "."));
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (stop != end) return std::nullopt;
  if (error == std::errc()) return value;
  // `from_chars` does not say whether the number was too large or too small, but `strtod` does.
  value = std::strtod(std::string(text).c_str(), nullptr);
  return std::copysign(std::isinf(value) ? kLargestNumber : kSmallestNumber, value);
}

std::optional<std::string> whole_number(std::string_view text) {
  if (is_integer(text)) return std::string(text);
  // A comma may group thousands, and beyond 2⁵³ a double has lost digits.
  const std::optional<double> value =
      text.find(',') == text.npos ? parse_number(text) : std::nullopt;
  if (!value || *value != std::floor(*value) || std::abs(*value) > 0x1p53) return std::nullopt;
  return std::to_string(static_cast<std::int64_t>(*value));
}

bool is_missing_value(std::string_view text) {
  constexpr std::array<std::string_view, 12> kMarks{"<NA>", "-",   "?",    "NA",   "N/A",  "#N/A",
                                                    "NaN",  "nan", "NULL", "null", "None", "\\N"};
  return std::ranges::find(kMarks, text) != kMarks.end();
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::size_t length = std::min(text.size(), kLongest);
  while (length < text.size() && (text[length] & 0xc0) == 0x80) ++length;
  std::string shown = "\"";
  for (const unsigned char c : text.substr(0, length)) {
    if (c == '\t' || c == '\n') {
      shown += c == '\t' ? "\\t" : "\\n";
    } else if (c < ' ' || c == 0x7f) {
      shown += fmt::format("\\x{:02x}", c);
    } else {
      shown += static_cast<char>(c);
    }
  }
  return shown + (length < text.size() ? "...\"" : "\"");
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string replace_all(std::string_view text, std::string_view old, std::string_view replacement) {
  std::string result;
  for (std::size_t at = 0; (at = text.find(old)) != std::string_view::npos;) {
    result.append(text.substr(0, at)).append(replacement);
    text.remove_prefix(at + old.size());
  }
  return result.append(text);
}

std::string unescaped(std::string_view text, Entities entities) {
  constexpr std::size_t kLongestEntity = 12;
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t end = text[at] == '&' ? text.substr(at, kLongestEntity).find(';') : 0;
    const bool closed = end != 0 && end != std::string_view::npos;
    if (const std::uint32_t code =
            closed ? entity_code(text.substr(at + 1, end - 1), entities) : 0) {
      append_utf8(result, code);
      at += end;
    } else {
      result += text[at];
    }
  }
  return result;
}

std::string shell_word(std::string_view text) {
  const bool is_plain = !text.empty() && std::ranges::all_of(text, [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("%+,-./:@_").find(letter) != std::string::npos;
  });
  return is_plain ? std::string(text) : "'" + replace_all(text, "'", "'\\''") + "'";
}

}  // namespace qlp
