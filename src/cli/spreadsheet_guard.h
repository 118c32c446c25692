#pragma once

#include <string_view>

namespace qlp::cli {

/// Whether a spreadsheet could take this for a formula, a number, a date, a time or a truth value.
/// A leading apostrophe counts too, so that removing one always restores a guarded label.
///
/// qlp_analysis/spreadsheet.py has the same rule. tests/spreadsheet_cases.json holds both to it.
bool is_misread_by_spreadsheets(std::string_view label);

}  // namespace qlp::cli
