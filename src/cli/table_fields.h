#pragma once

#include <string>
#include <string_view>

namespace qlp::cli {

/// A label as a field of tab-separated text. It is quoted, as in RFC 4180, only where it holds a
/// tab, a line end or a quote.
std::string tsv_field(std::string_view label);

/// A label as a field of CSV for a spreadsheet. One that could be taken for a formula, a number, a
/// date or a truth value gets a leading apostrophe. So does one that has an apostrophe there, so
/// that removing one always restores the label.
std::string spreadsheet_field(std::string_view label);

}  // namespace qlp::cli
