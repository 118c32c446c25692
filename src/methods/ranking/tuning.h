#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "graph/splits/split.h"
#include "methods/ranking/estimation.h"

/// Tuning chooses a score's parameter, such as t, without seeing a test edge. It splits the
/// training edges again, ranks this inner split at each value of the grid, and takes the value with
/// the highest merit. `qlp run` and `qlp predict` both tune by the rules here.
namespace qlp {

/// A random inner split holds out one edge in this many, rounded up. Task keys hash this number.
constexpr int kInnerFolds = 10;

/// Collective: splits the training edges of `outer`. The split is by time if there are `latest`
/// edges and some can be held out. Otherwise it is random, and fixed by the edges and the seed.
SplitGraph inner_split(const SplitGraph& outer, std::int64_t seed,
                       Foldable foldable = Foldable::kAll, std::span<const Edge> latest = {});

/// Collective: holds out the latest training edges. As in the outer split, such an edge is dropped
/// if one of its nodes has no earlier edge.
SplitGraph inner_split_by_time(const SplitGraph& outer, std::span<const Edge> latest);

/// Collective: the split and the pairs that tuning ranks, where the test edges have given
/// negatives. If no validation edges are given, it takes as many edges from a random inner split as
/// there are test edges. If no negatives are given for validation, it draws a shared list of
/// candidate pairs.
std::pair<SplitGraph, ListedPairs> listed_for_tuning(const SplitGraph& outer, const TestSet& given,
                                                     std::int64_t seed);
/// The most pairs that `listed_for_tuning` can give.
ListedCounts counts_for_tuning(ListedCounts test, ListedCounts validation);

/// The metrics that tuning can go by. The first is the default.
inline std::vector<std::string> tuning_metrics() {
  return {"average_precision", "precision_at", "hits_at", "mrr"};
}

/// The merit of each value of a grid, from its metrics on the inner split. The merit is one of
/// `tuning_metrics`, at the first K. It is NaN if no edge could be held out.
std::vector<double> tuning_merits(const EstimatedMetrics& inner,
                                  const std::string& metric = tuning_metrics().front());

/// The index of the highest merit. It is the first among equals, and 0 if the merits are NaN.
std::size_t best_value(std::span<const double> merits);

/// Where the best value lies in its grid. At an end, a better value may lie beyond the grid. If all
/// merits are equal the place is `kInside`, and if they are NaN it is `kUntuned`.
enum class GridPlace { kInside, kLowest, kHighest, kUntuned };
GridPlace place_of_best(std::span<const double> merits);

}  // namespace qlp
