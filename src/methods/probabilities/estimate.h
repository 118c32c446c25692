#pragma once

#include <algorithm>
#include <limits>

namespace qlp {

struct Estimate {
  double value = 0;
  double standard_error = 0;

  /// Whether it cannot be told from 0. qlp-analyze has the same rule.
  bool is_lost_in_noise() const { return value < 2 * standard_error; }
};

constexpr Estimate kNoEstimate{std::numeric_limits<double>::quiet_NaN(),
                               std::numeric_limits<double>::quiet_NaN()};

/// What is reported of one distribution over pairs.
struct Probabilities {
  Estimate total;
  Estimate good;
  Estimate correct;
  /// correct / good; NaN where good is 0.
  Estimate precision;

  /// An unbiased estimate of a small probability can be negative. This moves each value into
  /// [0, 1], and leaves `precision` undefined where `good` is lost in its noise.
  Probabilities clipped() const {
    Probabilities possible = *this;
    for (Estimate* each : {&possible.total, &possible.good, &possible.correct, &possible.precision})
      each->value = std::clamp(each->value, 0.0, 1.0);
    if (good.is_lost_in_noise()) possible.precision = kNoEstimate;
    return possible;
  }
};

}  // namespace qlp
