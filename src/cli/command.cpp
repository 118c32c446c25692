#include "cli/command.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "support/error.h"

namespace qlp::cli {
namespace {

template <typename Number>
bool parse_in_range(const std::string& text, Number least, Number most, Number& value) {
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end && least <= value && value <= most;
}

}  // namespace

const std::string& Arguments::choice(const std::string& name,
                                     const std::vector<std::string>& known) const {
  if (std::ranges::find(known, text(name)) == known.end()) {
    throw InputError("{} must be one of {}, not '{}'", name, fmt::join(known, ", "), text(name));
  }
  return text(name);
}

std::int64_t Arguments::integer(const std::string& name, std::int64_t least,
                                std::int64_t most) const {
  std::int64_t value = 0;
  if (parse_in_range(text(name), least, most, value)) return value;
  if (most == std::numeric_limits<std::int64_t>::max()) {
    throw InputError("{} must be a whole number, {} or more, not '{}'", name, least, text(name));
  }
  throw InputError("{} must be a whole number from {} to {}, not '{}'", name, least, most,
                   text(name));
}

double Arguments::real(const std::string& name, double least, double most) const {
  double value = 0;
  if (parse_in_range(text(name), least, most, value)) return value;
  throw InputError("{} must be a number from {} to {}, not '{}'", name, least, most, text(name));
}

}  // namespace qlp::cli
