#include "studies/lead.h"

#include <array>
#include <cmath>
#include <cstddef>

namespace qlp {

std::string name_of(Lead lead) {
  constexpr std::array kNames{"higher", "level", "lower", "no result"};
  return kNames[static_cast<std::size_t>(lead)];
}

double mean_where_defined(std::span<const double> folds) {
  double sum = 0;
  int count = 0;
  for (const double value : folds) {
    if (std::isnan(value)) continue;
    sum += value;
    ++count;
  }
  return count > 0 ? sum / count : NAN;
}

bool differs_by_rounding(double value, double other) {
  constexpr double kRelativeAccuracy = 1e-6;
  constexpr double kAbsoluteAccuracy = 1e-15;
  return std::abs(value - other) <= kRelativeAccuracy * other + kAbsoluteAccuracy;
}

int shared_folds(std::span<const double> ours, std::span<const double> theirs) {
  int count = 0;
  for (std::size_t fold = 0; fold < ours.size(); ++fold)
    count += std::isnan(ours[fold] - theirs[fold]) ? 0 : 1;
  return count;
}

Lead lead_of(std::span<const double> ours, std::span<const double> theirs, double noise_variance) {
  const int folds = shared_folds(ours, theirs);
  if (folds == 0) return Lead::kNoResult;
  double our_sum = 0;
  double their_sum = 0;
  for (std::size_t fold = 0; fold < ours.size(); ++fold) {
    if (std::isnan(ours[fold] - theirs[fold])) continue;
    our_sum += ours[fold];
    their_sum += theirs[fold];
  }
  const double value = our_sum / folds;
  const double other = their_sum / folds;
  const bool in_noise = std::abs(value - other) < 2 * std::sqrt(noise_variance / folds);
  if (in_noise || differs_by_rounding(value, other)) return Lead::kLevel;
  return value > other ? Lead::kHigher : Lead::kLower;
}

}  // namespace qlp
