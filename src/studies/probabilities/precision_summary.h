#pragma once

#include <span>
#include <string>
#include <vector>

#include "plan/study.h"

/// The table that ends a run: each parity at its best t, beside the classical methods.
namespace qlp {

/// The place of the best t, given the means over folds at each: the best precision among the times
/// with a `p_good` of at least 0.1, or else the largest `p_good`; of equals, the first.
///
/// qlp-analyze has the same rule in verdict.py, since it must work without this program. Both are
/// tested on the cases in tests/studies/best_time_cases.json.
std::size_t best_time(std::span<const double> p_good, std::span<const double> precision);

std::string precision_caption();
std::vector<std::string> precision_header();
TableRows precision_rows(const InspectedNetwork& network, const h5::Group& group);
std::vector<Finding> precision_findings(const InspectedNetwork& network, const h5::Group& group);

}  // namespace qlp
