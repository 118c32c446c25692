#include "methods/ranking/tuning.h"

#include <cmath>
#include <utility>
#include <vector>

namespace qlp {

SplitGraph inner_split(const SplitGraph& outer, std::int64_t seed, Foldable foldable) {
  SplitGraph inner = Split::fold(0, kInnerFolds, seed, foldable).apply(outer.training);
  inner.sides = outer.sides;
  return inner;
}

SplitGraph inner_split_by_time(const SplitGraph& outer, std::span<const Edge> latest) {
  SplitGraph inner = SplitGraph::holding_out(outer.training, latest);
  const std::vector<std::int32_t> degrees = inner.training.degrees();
  std::vector<Edge> kept(latest.begin(), latest.end());
  std::erase_if(kept,
                [&](Edge edge) { return degrees[edge.first] == 0 || degrees[edge.second] == 0; });
  return {std::move(inner.training), SplitGraph::holding_out(inner.held_out, kept).held_out,
          outer.sides};
}

GridPlace place_of_best(std::span<const double> precisions) {
  if (std::isnan(precisions.front())) return GridPlace::kUntuned;
  const auto best = std::ranges::max_element(precisions);
  if (std::ranges::none_of(precisions, [&](double one) { return one < *best; }))
    return GridPlace::kInside;
  if (best == precisions.begin()) return GridPlace::kLowest;
  return best + 1 == precisions.end() ? GridPlace::kHighest : GridPlace::kInside;
}

}  // namespace qlp
