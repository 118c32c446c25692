#include "methods/probabilities/column_sample.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/error.h"

namespace qlp {

void ColumnSample::merge(const ColumnSample& other) {
  if (count > 0 && other.count > 0) {
    const double weight = count * other.count / (count + other.count);
    const auto gap = [&](double ColumnSums::*part) {
      return other.sum.*part / other.count - sum.*part / count;
    };
    for (const auto part : kSumParts) squares.*part += weight * gap(part) * gap(part);
    cross += weight * gap(&ColumnSums::good) * gap(&ColumnSums::correct);
  }
  count += other.count;
  sum += other.sum;
  squares += other.squares;
  cross += other.cross;
}

void ColumnSample::check(double columns) const {
  const auto is_possible = [&](double ColumnSums::*part) {
    return std::isfinite(sum.*part) && std::isfinite(squares.*part) && squares.*part >= 0;
  };
  if (count != columns || !std::isfinite(cross) || !std::ranges::all_of(kSumParts, is_possible))
    throw Error("the sums over {} columns are incomplete or not finite", columns);
}

Probabilities ColumnSample::means(double population) const {
  const auto error = [&](double deviations) {
    if (count >= population) return 0.0;
    return std::sqrt(std::max(deviations, 0.0) / (count - 1) / count * (1 - count / population));
  };
  const auto mean = [&](double ColumnSums::*part) {
    return Estimate{sum.*part / count, error(squares.*part)};
  };
  Probabilities result{
      mean(&ColumnSums::total), mean(&ColumnSums::good), mean(&ColumnSums::correct), {}};

  // A ratio's error is that of the residuals correct - ratio * good, over the mean of good.
  const double ratio =
      sum.good > 0 ? sum.correct / sum.good : std::numeric_limits<double>::quiet_NaN();
  const double residuals = squares.correct - 2 * ratio * cross + ratio * ratio * squares.good;
  result.precision = {ratio, std::isnan(ratio) ? ratio : error(residuals) / result.good.value};
  return result;
}

std::vector<ColumnSample> sum_columns(const ColumnSumTable& table, std::size_t sources) {
  std::vector<ColumnSample> samples(table.of(0).size(), {static_cast<double>(sources)});
  for (std::size_t source = 0; source < sources; ++source) {
    ColumnSample* sample = samples.data();
    for (const ColumnSums& column : table.of(source)) sample++->sum += column;
  }
  return samples;
}

std::vector<ColumnSample> sample_columns(const ColumnSumTable& table, std::size_t sources) {
  std::vector<ColumnSample> samples = sum_columns(table, sources);
  const double share = 1.0 / static_cast<double>(sources);
  for (std::size_t source = 0; source < sources; ++source) {
    ColumnSample* sample = samples.data();
    for (const ColumnSums& column : table.of(source)) {
      const double total = column.total - sample->sum.total * share;
      const double good = column.good - sample->sum.good * share;
      const double correct = column.correct - sample->sum.correct * share;
      sample->squares += {total * total, good * good, correct * correct};
      sample++->cross += good * correct;
    }
  }
  return samples;
}

}  // namespace qlp
