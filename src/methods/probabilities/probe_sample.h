#pragma once

#include <span>
#include <vector>

#include "methods/probabilities/estimate.h"
#include "walk/engine.h"

namespace qlp {

/// Variances of the three sums, and the covariance of good and correct.
struct Spread {
  ColumnSums variance;
  double covariance = 0;

  /// Adds the squares of a deviation.
  void add(const ColumnSums& deviation, double weight);
  Spread& operator+=(const Spread& other);
};

/// Unbiased estimates of the sums over the columns of some colours, and what shows their errors.
/// Colours are independent, so samples merge by adding.
struct ProbeSample {
  /// How many columns have these colours.
  double count = 0;
  ColumnSums sum;
  /// See probe_sample.cpp.
  Spread within_pairings;
  Spread between_pairings;
  /// The sum over the colours of the square of their variance within pairings.
  ColumnSums squared_variances;

  void merge(const ProbeSample& other);

  /// Throws `Error` unless the numbers are finite.
  void check() const;

  /// The means over the columns. `rounding` is the error that the subtraction in `good` leaves.
  Probabilities means(double rounding) const;
};

/// Collective: one sample for each time and parity, in that order. `engine` is on `split.training`.
std::vector<ProbeSample> sample_probes(Engine& engine, const SplitGraph& split,
                                       const ProbeBlock& block, std::span<const double> times,
                                       Checkpoint& checkpoint);

}  // namespace qlp
