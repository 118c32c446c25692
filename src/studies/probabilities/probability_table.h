#pragma once

#include <string>
#include <vector>

#include "methods/probabilities/column_sample.h"
#include "support/h5.h"

namespace qlp {

/// One method's probabilities on one network, on their way into `full/METHOD` and `cv/METHOD`.
struct ProbabilityTable {
  std::string method;
  /// The length of the t axis; 0 for a classical method, which has none, and no p_total either.
  std::size_t times = 0;
  /// Whether each dataset gets a `_stderr` sibling.
  bool estimated = false;
  /// By graph (the whole one, then each fold), then by time.
  std::vector<Probabilities> values;

  void write(const h5::Group& network) const;
};

}  // namespace qlp
