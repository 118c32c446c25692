#pragma once

#include <string>
#include <vector>

#include "plan/study.h"

/// The table of samplers at the end of a run, read back from results.h5.
namespace qlp {

std::string sampling_caption();
std::vector<std::string> sampling_header();
/// None where the network was not sampled.
TableRows sampling_rows(const InspectedNetwork& network, const h5::Group& group);

}  // namespace qlp
