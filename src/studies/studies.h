#pragma once

#include "plan/study.h"

namespace qlp {

// One file each.
const Study& network_study();
const Study& quantum_study();
const Study& probe_study();
const Study& classical_study();
const Study& sampling_study();
const Study& ranking_study();

Studies all_studies();

}  // namespace qlp
