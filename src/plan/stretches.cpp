#include "plan/stretches.h"

#include <algorithm>
#include <numeric>

namespace qlp {

std::vector<int> balanced_stretches(std::span<const double> costs, int count) {
  const double total = std::accumulate(costs.begin(), costs.end(), 0.0);
  std::vector<int> stretches;
  double before = 0;
  for (const double cost : costs) {
    const double share = total > 0 ? (before + cost / 2) / total : 0;
    stretches.push_back(std::min(static_cast<int>(share * count), count - 1));
    before += cost;
  }
  return stretches;
}

}  // namespace qlp
