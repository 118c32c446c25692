#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "graph/labels.h"

/// Labels that differ as text, but may not have been meant to.
namespace qlp {

/// If all labels are whole numbers, and some number is written in two ways, as 7 and 7.0: each
/// label in plain digits. Otherwise nothing. The sides of a two-mode network stay apart.
std::vector<std::string> equal_numbers_as_one(const Labels& labels);

/// Each label with its number in plain digits, on a side whose labels are all whole numbers. The
/// labels of any other side stay as they are.
std::vector<std::string> in_plain_digits(const Labels& labels);
/// The same for one label, whatever the others are.
std::string in_plain_digits(std::string_view label);

/// Phrases on labels that are legal, but more often the marks of a damaged table.
std::vector<std::string> remarks_on_labels(const Labels& labels);

}  // namespace qlp
