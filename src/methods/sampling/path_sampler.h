#pragma once

#include <cstdint>

#include "methods/sampling/samples.h"

namespace qlp {

/// The paper's Algorithms 1 (`steps` = 2) and 2 (`steps` = 3): draws walks of so many steps
/// uniformly until the ends of `count` of them are useful. `graph` is whole.
Samples sample_paths(const Graph& graph, int steps, std::int64_t count, std::int64_t seed);

}  // namespace qlp
