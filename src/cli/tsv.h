#pragma once

#include <string>
#include <string_view>

namespace qlp::cli {

/// A label as a field of tab-separated text. It is quoted, as in RFC 4180, only where it holds a
/// tab, a line end or a quote.
std::string tsv_field(std::string_view label);

}  // namespace qlp::cli
