#pragma once

#include <span>

#include "graph/folds.h"
#include "walk/engine.h"

namespace qlp {

/// Collective: computes a few columns with both engines and returns the largest difference in
/// their sums. `chebyshev` works as it does in a run, on a full block and at every time; SLEPc
/// MFN then checks the first, middle and last time. Throws `Error` where the two disagree.
///
/// `rounds` numbers the columns: round 0 is the largest hub, and the others are drawn at random.
double audit(Engine& chebyshev, const Split& split, std::span<const double> times, double tolerance,
             NodeRange rounds);

}  // namespace qlp
