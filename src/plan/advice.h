#pragma once

#include <string>
#include <vector>

#include "plan/plan.h"

namespace qlp {

/// A line for each of the first few networks whose exact probabilities would take hours, with what
/// an estimate from probes would take.
std::vector<std::string> advise_estimates(const Plan& plan);

}  // namespace qlp
