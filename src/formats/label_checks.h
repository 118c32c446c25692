#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "graph/labels.h"

/// Labels that differ as text, but may not have been meant to.
namespace qlp {

/// Returns every label in plain digits if two labels, such as 7 and 7.0, spell the same number, and
/// otherwise an empty list. The sides of a two-mode network stay apart.
std::vector<std::string> equal_numbers_as_one(const Labels& labels);

/// Rewrites labels such as 7.0 and 1e+05 in plain digits, if all labels are whole numbers. In a
/// two-mode network, each side is judged by itself.
std::vector<std::string> in_plain_digits(const Labels& labels);
/// Rewrites one label, if it is a whole number.
std::string in_plain_digits(std::string_view label);

/// Notes for the user on labels that are allowed, but often come from a damaged table.
std::vector<std::string> remarks_on_labels(const Labels& labels);

}  // namespace qlp
