#include "walk/chebyshev/column_series.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "walk/chebyshev/regrowth.h"

namespace qlp {

// The element of a source that has twins, whose eigenvalue μ is at x in the interval.
struct ColumnSeries::TwinnedSource {
  std::size_t place;
  double eigenvalue;
  double x;
  // The series of uₖ - Tₖ(x) at that place, by time and parity.
  std::vector<double> sums;
  // Tₖ(x) and Tₖ₋₁(x).
  double current = 1;
  double previous = x;
};

// What regrows of the pairs lands in the sums too, where `add_pairs` replaces it.
ColumnSeries::ColumnSeries(Recurrence& recurrence, const Spectrum& spectrum,
                           std::span<const double> times, double tolerance)
    : recurrence_(recurrence),
      times_(times.begin(), times.end()),
      deflation_(recurrence, spectrum, times.back(), Regrowth::kGrowthIfCorrected,
                 2 * times.size()) {
  const double radius = deflation_.interval().radius();
  for (const double t : times) {
    std::vector<double>& weights = weights_.emplace_back();
    for (const auto term : exponential_series({-radius, radius}, t, tolerance))
      weights.push_back(weights.size() % 2 == 0 ? term.real() : term.imag());
    steps_ = std::max(steps_, weights.size() - 1);
  }
}

double ColumnSeries::weight(std::size_t time, std::size_t k) const {
  return k < weights_[time].size() ? weights_[time][k] : 0;
}

double ColumnSeries::shifted_function(std::size_t output, double eigenvalue) const {
  const double angle = (eigenvalue - centre()) * times_[output / 2];
  return output % 2 == kEven ? std::cos(angle) : std::sin(angle);
}

// A step reads uₖ₋₂ and writes uₖ, which belong to the same sum. So only steps 2, 3, 6, 7 and so on
// need touch the sums, and the last two.
std::vector<SeriesTerms> ColumnSeries::terms_of_step(std::size_t k, std::span<Block> sums) const {
  const bool adds_both = k % 4 >= 2;
  std::vector<SeriesTerms> terms;
  for (std::size_t time = 0; time < times_.size(); ++time) {
    if (adds_both ? k - 2 < weights_[time].size() : k + 2 > steps_ && k < weights_[time].size()) {
      terms.push_back(
          {sums[2 * time + k % 2].data(), weight(time, k), adds_both ? weight(time, k - 2) : 0});
    }
  }
  return terms;
}

std::vector<ColumnSeries::TwinnedSource> ColumnSeries::twinned_among(
    std::span<const Node> sources) const {
  const NodeRange own = recurrence_.graph().rows();
  std::vector<TwinnedSource> twinned;
  for (std::size_t column = 0; column < sources.size(); ++column) {
    if (!own.contains(sources[column])) continue;
    const std::size_t position = recurrence_.position(sources[column] - own.begin);
    const TwinRow twins = recurrence_.twins_at(position);
    if (twins.count == 1) continue;
    twinned.push_back({position * kBlockWidth + column, twins.eigenvalue(),
                       (twins.eigenvalue() - centre()) / deflation_.interval().radius(),
                       std::vector<double>(2 * times_.size())});
  }
  return twinned;
}

void ColumnSeries::add_pairs(std::span<const double> at_start, std::span<Block> sums) const {
  const std::span<const double> eigenvalues = deflation_.eigenvalues();
  std::vector<double> amounts(at_start.size());
  for (std::size_t output = 0; output < sums.size(); ++output) {
    for (std::size_t pair = 0; pair < eigenvalues.size(); ++pair) {
      const double value = shifted_function(output, eigenvalues[pair]);
      for (std::size_t i = pair * kBlockWidth; i < (pair + 1) * kBlockWidth; ++i)
        amounts[i] = value * at_start[i];
    }
    deflation_.put_into(sums[output].data(), amounts);
  }
}

bool ColumnSeries::sum(std::span<const Node> sources, std::span<Block> sums) {
  recurrence_.start(sources, deflation_.interval(), steps_);
  for (Block& sum : sums) sum.clear(recurrence_.rows());
  const std::vector<double> at_start = deflation_.remove_from(recurrence_.current());
  std::vector<TwinnedSource> twinned = twinned_among(sources);

  Regrowth regrowth(deflation_, recurrence_, {}, steps_);
  for (std::size_t k = 0; k <= steps_; ++k) {
    if (k > 0) recurrence_.step(terms_of_step(k, sums));
    if (k > 0) regrowth.after_step(k);
    for (TwinnedSource& one : twinned) {
      const double term = recurrence_.current()[one.place] - one.current;
      for (std::size_t time = 0; time < times_.size(); ++time)
        one.sums[2 * time + k % 2] += weight(time, k) * term;
      one.previous = std::exchange(one.current, 2 * one.x * one.current - one.previous);
    }
  }
  // Growth never reverses, so the last step tells.
  std::vector<double> dots(recurrence_.dots().begin(), recurrence_.dots().end());
  recurrence_.graph().comm().sum_each(dots);
  if (!Recurrence::stayed_bounded(dots)) return false;

  add_pairs(at_start, sums);
  // A source's own series lacks the pairs. With those, no relative accuracy is left to keep.
  for (const TwinnedSource& one : twinned) {
    for (std::size_t output = 0; output < sums.size(); ++output) {
      double& sum = sums[output].data()[one.place];
      sum = at_start.empty() ? one.sums[output] : sum - shifted_function(output, one.eigenvalue);
    }
  }
  return true;
}

}  // namespace qlp
