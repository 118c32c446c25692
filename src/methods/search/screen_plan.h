#pragma once

#include <algorithm>
#include <span>

#include "methods/search/evidence.h"

/// Forecasts the cheapest way to finish a screened search. A wrong forecast costs time, but has no
/// effect on the list or on the chance of a miss. Costs count walks, of a column or of a bucket.
namespace qlp {

/// Sketches have this many buckets, or that times a power of two.
constexpr int kFewestBuckets = 64;

/// A row that is neither cleared nor walked.
struct OpenRow {
  Node node = 0;
  /// In a weighted graph, every degree in a screening is the strength.
  double degree = 0;
  Evidence evidence;
  /// From the latest sketch: the largest magnitude, and the standard deviation of the noise.
  double peak = 0;
  double noise = 0;
};

struct ScreenState {
  /// By falling degree.
  std::span<const OpenRow> rows;
  const WalkAmplitude& amplitude;
  /// The highest degree among the nodes that stay in the sketches without being rows, or 0.
  double other_sides_degree;
  /// The score that a pair must beat, and the wealth that clears a row.
  double least_score;
  double wealth_to_clear;
  /// The size of the latest sketch.
  int buckets;
  /// How many more walks the sketches may cost than they save by clearing rows.
  double allowance;

  /// The amplitude that a pair of `row` needs, where `hub` is the open row of the highest degree.
  double least_amplitude(const OpenRow& row, const OpenRow& hub) const {
    return least_score / amplitude.factor(row.degree + std::max(hub.degree, other_sides_degree));
  }
};

struct ScreenPlan {
  /// How many rows of the highest degree to walk first.
  Node hubs = 0;
  /// The size of the next sketch, or 0 to walk all the rows.
  int buckets = 0;
  double cost = 0;
};

ScreenPlan plan_screen(const ScreenState& state);

}  // namespace qlp
