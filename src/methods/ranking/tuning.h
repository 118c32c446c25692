#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "graph/split.h"
#include "methods/ranking/metrics.h"

/// Choosing a score's parameter, such as t, from a training graph alone.
namespace qlp {

/// The times to choose among where the user names none.
inline constexpr std::array kDefaultRankingTimes{0.1, 0.3, 0.5, 1.0};

/// The inner split holds out one edge in so many, rounded up.
constexpr int kInnerFolds = 10;

/// Collective. Depends on the training edges and the seed, and on nothing else.
inline SplitGraph inner_split(const Graph& training, std::int64_t seed) {
  return Split::fold(0, kInnerFolds, seed).apply(training);
}

/// Given the metrics of each value on the inner split, the place of the highest average precision.
/// It is the first among equals, and where there was no edge to hold out.
inline std::size_t best_value(std::span<const Metrics> inner) {
  return std::ranges::max_element(inner, {}, &Metrics::average_precision) - inner.begin();
}

}  // namespace qlp
