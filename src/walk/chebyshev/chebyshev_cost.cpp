// The Chebyshev engine's estimate of its own time and memory. The seconds are fitted to
// measurements; docs/performance.md sets the two side by side.

#include <algorithm>
#include <cmath>
#include <span>

#include "walk/adjacency_matrix.h"
#include "walk/chebyshev/chebyshev.h"
#include "walk/chebyshev/column_walk.h"
#include "walk/chebyshev/moment_walk.h"

namespace qlp {
namespace {

// What SLEPc's eigensolver keeps when it looks for the ends of the spectrum.
constexpr double kEigensolverVectors = 20;

// One step of the recurrence, for one column.
double step_seconds(const Workload& workload, double additions_per_row) {
  const double misses = workload.cache_miss_share(2 * kBlockRowBytes);
  // Long before reads go to main memory, they go to the slower caches. The square root of the miss
  // share rises early, and models those.
  const double seconds_per_addition = 0.05e-9 + 1.0e-9 * std::sqrt(misses) + 1.2e-9 * misses;
  return (2.0 * workload.edges + additions_per_row * workload.nodes) * seconds_per_addition;
}

double recurrence_bytes(const Workload& workload) {
  return kBlockRowBytes * (2 * workload.local_rows() + 2 * workload.ghost_rows()) +
         4 * workload.local_entries();
}

Cost whole_column_cost(const Workload& workload, std::span<const double> times) {
  const double terms = estimated_terms(workload.spectral_radius * times.back());
  const double transposing = 3e-9 * workload.nodes * times.size();
  // Two blocks for each time of a pass, and two for the transposed columns.
  const std::size_t pass =
      std::min(times.size(), ColumnWalk::times_per_pass(workload.local_rows()));
  const double blocks = 2.0 * (pass + 1) * kBlockRowBytes * workload.local_rows();
  return {
      terms * step_seconds(workload, 4.0 + 2 * times.size()) + transposing,
      std::max(matrix_bytes(workload, kEigensolverVectors), recurrence_bytes(workload) + blocks)};
}

Cost column_sum_cost(const Workload& workload, std::span<const double> times, Node sources) {
  const int top_pairs = Deflation::candidates(workload.nodes, workload.edges, sources);
  const double pairs = top_pairs + std::min(top_pairs, kMostBottomPairs);

  // Deflation brings the interval part of the way down to that of a random graph without hubs.
  const double bulk = std::min(2 * std::sqrt(workload.mean_degree()), workload.spectral_radius);
  const double radius =
      pairs > 0 ? std::cbrt(bulk * bulk * workload.spectral_radius) : workload.spectral_radius;
  const double terms = estimated_terms(radius * times.back());
  const double summing = (workload.mean_degree() + 2) * (terms + 50) * times.size() * 0.12e-9;

  const double time_bytes = 2.0 * sizeof(double) * times.size();
  const double subgraph = 4 * workload.local_entries() + 20 * workload.local_rows();
  const double coefficients =
      3 * estimated_terms(workload.spectral_radius * times.back()) * time_bytes;
  const double marked_entries =
      std::min(kBlockWidth * (workload.max_degree + 1.0), workload.local_entries() + kBlockWidth);
  const double walking =
      recurrence_bytes(workload) + 12 * pairs * workload.local_rows() +
      marked_entries * (MomentWalk::kTermsPerProduct * sizeof(double) + time_bytes);
  const double solving = matrix_bytes(workload, kEigensolverVectors + 4 * pairs);
  return {terms * step_seconds(workload, 6) + summing,
          subgraph + coefficients + std::max(solving, walking)};
}

}  // namespace

Cost ChebyshevEngine::cost(const Workload& workload, const EngineUse& use) {
  return use.output == EngineOutput::kColumns
             ? whole_column_cost(workload, use.times)
             : column_sum_cost(workload, use.times, use.engine.planned_sources);
}

}  // namespace qlp
