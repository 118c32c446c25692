#pragma once

#include <vector>

#include "methods/probabilities/estimate.h"
#include "walk/engine.h"

namespace qlp {

/// The sums of a set of columns, with their spread. Sets merge without loss of accuracy (Chan,
/// Golub and LeVeque's pairwise update), so tasks can each take a few columns.
struct ColumnSample {
  double count = 0;
  ColumnSums sum;
  /// Sums of squared deviations from the mean, and of products of good's and correct's.
  ColumnSums squares;
  double cross = 0;

  void merge(const ColumnSample& other);

  /// Throws `Error` unless this is a set of so many columns, with finite sums and a possible
  /// spread.
  void check(double columns) const;

  /// The means over a population of columns, from which these were drawn without replacement.
  /// Pass infinity for independent draws. The errors are 0 where the set is the whole population.
  Probabilities means(double population) const;
};

/// One sample for each time and parity, in that order, over all the sources of `table`.
std::vector<ColumnSample> sample_columns(const ColumnSumTable& table, std::size_t sources);

/// The same without the spread, for when every column will be added.
std::vector<ColumnSample> sum_columns(const ColumnSumTable& table, std::size_t sources);

}  // namespace qlp
