#include "methods/sampling/samples.h"

#include <cmath>

namespace qlp {

std::vector<std::int64_t> checkpoints(std::int64_t count) {
  std::vector<std::int64_t> counts;
  for (int tenths = 0; counts.empty() || counts.back() < count; ++tenths) {
    const auto next = std::min<std::int64_t>(std::llround(std::pow(10, tenths / 10.0)), count);
    if (counts.empty() || next > counts.back()) counts.push_back(next);
  }
  return counts;
}

double crossover(std::span<const std::int64_t> counts, std::span<const SamplingCost> costs,
                 double queries_per_sample) {
  const auto saving = [&](std::size_t k) {
    return costs[k].queries() - queries_per_sample * counts[k];
  };
  if (saving(0) <= 0) return costs.front().queries() / queries_per_sample;
  for (std::size_t k = 1; k < counts.size(); ++k) {
    if (saving(k) > 0) continue;
    return std::lerp(counts[k - 1], counts[k], saving(k - 1) / (saving(k - 1) - saving(k)));
  }
  return costs.back().queries() / queries_per_sample;
}

}  // namespace qlp
