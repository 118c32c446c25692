#pragma once

#include "plan/study.h"

/// The table that ends a run: each parity at its best t, beside the classical methods.
namespace qlp {

std::string precision_caption();
std::vector<std::string> precision_header();
TableRows precision_rows(const InspectedNetwork& network, const h5::Group& group);

}  // namespace qlp
