#pragma once

#include <span>
#include <vector>

namespace qlp {

/// Cuts a list into `count` stretches of about equal cost, and returns each item's stretch.
std::vector<int> balanced_stretches(std::span<const double> costs, int count);

}  // namespace qlp
