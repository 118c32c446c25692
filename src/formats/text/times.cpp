#include "formats/text/times.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <ctime>

#include "formats/text/scanning.h"

namespace qlp {
namespace {

// Takes the parts of a date off its front. Once one is not there, the date is not `complete`.
class DateScanner {
 public:
  explicit DateScanner(std::string_view text) : rest_(text) {}

  bool skip(std::string_view any_of) {
    if (rest_.find_first_of(any_of) != 0) return false;
    rest_.remove_prefix(1);
    return true;
  }
  void expect(std::string_view any_of) { failed_ |= !skip(any_of); }

  int number(std::size_t digits, int most) {
    const std::int64_t value = parse_count(rest_.substr(0, digits)).value_or(most + 1);
    failed_ |= rest_.size() < digits || value > most;
    rest_.remove_prefix(std::min(digits, rest_.size()));
    return static_cast<int>(value);
  }
  double fraction() {
    double value = 0;
    for (double unit = 0.1; !rest_.empty() && is_digit(rest_[0]); unit /= 10)
      value += unit * number(1, 9);
    return value;
  }

  bool complete() const { return !failed_ && rest_.empty(); }

 private:
  std::string_view rest_;
  bool failed_ = false;
};

double seconds_into_day(DateScanner& scanner) {
  double seconds = 3600.0 * scanner.number(2, 24);
  scanner.expect(":");
  seconds += 60 * scanner.number(2, 59);
  if (scanner.skip(":")) seconds += scanner.number(2, 60);
  if (scanner.skip(".")) seconds += scanner.fraction();
  const bool ahead = scanner.skip("+");
  if (!ahead && !scanner.skip("-")) {
    scanner.skip("Z");
    return seconds;
  }
  int offset = 3600 * scanner.number(2, 23);
  if (scanner.skip(":") || !scanner.complete()) offset += 60 * scanner.number(2, 59);
  return ahead ? seconds - offset : seconds + offset;
}

}  // namespace

std::optional<double> parse_date(std::string_view text) {
  DateScanner scanner(text);
  const std::chrono::year year(scanner.number(4, 9999));
  scanner.expect("-");
  const int month = scanner.number(2, 12);
  scanner.expect("-");
  const std::chrono::year_month_day date = year / month / scanner.number(2, 31);
  const double seconds = scanner.skip("T ") ? seconds_into_day(scanner) : 0;
  if (!scanner.complete() || !date.ok()) return std::nullopt;
  return 86400.0 * std::chrono::sys_days(date).time_since_epoch().count() + seconds;
}

std::string date_text(double seconds) {
  const auto whole = static_cast<std::time_t>(std::floor(seconds));
  std::tm parts{};
  gmtime_r(&whole, &parts);
  std::array<char, 64> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%F %T UTC", &parts)};
}

}  // namespace qlp
