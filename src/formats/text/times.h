#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace qlp {

/// Seconds since 1970 of an ISO 8601 date, such as "2004-04-15", "2004-04-15 14:56" or
/// "2004-04-15T14:56:01.5+02:00". Without an offset it is taken as UTC.
std::optional<double> parse_date(std::string_view text);

/// "2004-04-15 14:56:01 UTC".
std::string date_text(double seconds);

}  // namespace qlp
