#pragma once

#include <string>
#include <vector>

#include "graph/labels.h"

/// Labels that differ as text, but may not have been meant to.
namespace qlp {

/// If all labels are whole numbers, and some number is written in two ways, as 7 and 7.0: each
/// label in plain digits. Otherwise nothing. The sides of a two-mode network stay apart.
std::vector<std::string> equal_numbers_as_one(const Labels& labels);

/// Phrases on labels that are legal, but more often the marks of a damaged table.
std::vector<std::string> remarks_on_labels(const Labels& labels);

}  // namespace qlp
