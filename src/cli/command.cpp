#include "cli/command.h"

#include <charconv>

#include "support/allowed_values.h"
#include "support/error.h"

namespace qlp::cli {
namespace {

[[noreturn]] void reject_argument(const std::string& name, const std::string& expected,
                                  const std::string& text) {
  throw InputError("{} must be {}, not '{}'", name, expected, text);
}

template <typename Number>
Number parse_number(const std::string& name, const std::string& text,
                    AllowedNumbers<Number> allowed) {
  Number value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc() && stop == end && allowed.contains(value)) return value;
  reject_argument(name, allowed.describe(), text);
}

}  // namespace

const std::string& Arguments::choice(const std::string& name,
                                     const std::vector<std::string>& known) const {
  const AllowedWords allowed{known};
  if (!allowed.contains(text(name))) reject_argument(name, allowed.describe(""), text(name));
  return text(name);
}

std::int64_t Arguments::integer(const std::string& name, std::int64_t least,
                                std::int64_t most) const {
  return parse_number<std::int64_t>(name, text(name), {least, most});
}

double Arguments::real(const std::string& name, double least, double most) const {
  return parse_number<double>(name, text(name), {least, most});
}

}  // namespace qlp::cli
