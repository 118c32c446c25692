#include "methods/probabilities/column_sample.h"

#include <cmath>
#include <limits>

namespace qlp {

void MassSample::merge(const MassSample& other) {
  if (count > 0 && other.count > 0) {
    const double weight = count * other.count / (count + other.count);
    const auto gap = [&](double Mass::*part) {
      return other.sum.*part / other.count - sum.*part / count;
    };
    for (const auto part : kMassParts) squares.*part += weight * gap(part) * gap(part);
    cross += weight * gap(&Mass::good) * gap(&Mass::correct);
  }
  count += other.count;
  sum += other.sum;
  squares += other.squares;
  cross += other.cross;
}

Probabilities MassSample::means(double population) const {
  const auto error = [&](double deviations) {
    if (count >= population) return 0.0;
    return std::sqrt(std::max(deviations, 0.0) / (count - 1) / count * (1 - count / population));
  };
  const auto mean = [&](double Mass::*part) {
    return Estimate{sum.*part / count, error(squares.*part)};
  };
  Probabilities result{mean(&Mass::total), mean(&Mass::good), mean(&Mass::correct), {}};

  // A ratio's error is that of the residuals correct - ratio * good, over the mean of good.
  const double ratio =
      sum.good > 0 ? sum.correct / sum.good : std::numeric_limits<double>::quiet_NaN();
  const double residuals = squares.correct - 2 * ratio * cross + ratio * ratio * squares.good;
  result.precision = {ratio, std::isnan(ratio) ? ratio : error(residuals) / result.good.value};
  return result;
}

std::vector<MassSample> sum_columns(const Masses& masses, std::size_t sources) {
  std::vector<MassSample> samples(masses.of(0).size(), {static_cast<double>(sources)});
  for (std::size_t source = 0; source < sources; ++source) {
    MassSample* sample = samples.data();
    for (const Mass& mass : masses.of(source)) sample++->sum += mass;
  }
  return samples;
}

std::vector<MassSample> sample_columns(const Masses& masses, std::size_t sources) {
  std::vector<MassSample> samples = sum_columns(masses, sources);
  const double share = 1.0 / static_cast<double>(sources);
  for (std::size_t source = 0; source < sources; ++source) {
    MassSample* sample = samples.data();
    for (const Mass& mass : masses.of(source)) {
      const double total = mass.total - sample->sum.total * share;
      const double good = mass.good - sample->sum.good * share;
      const double correct = mass.correct - sample->sum.correct * share;
      sample->squares += {total * total, good * good, correct * correct};
      sample++->cross += good * correct;
    }
  }
  return samples;
}

}  // namespace qlp
