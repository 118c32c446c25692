// The Chebyshev engine's estimate of its own time and memory. The seconds are fitted to
// measurements; docs/performance.md sets the two side by side.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

#include "walk/adjacency_matrix.h"
#include "walk/chebyshev/chebyshev.h"

namespace qlp {
namespace {

// What SLEPc's eigensolver keeps when it looks for the ends of the spectrum.
constexpr double kEigensolverVectors = 20;

Cost whole_column_cost(const Workload& workload, std::span<const double> times) {
  const double terms = estimated_terms(workload.spectral_radius * times.back());
  const double transposing = 3e-9 * workload.nodes * times.size();
  // Two blocks for each time of a pass, and two for the transposed columns.
  const std::size_t pass =
      std::min(times.size(), ColumnWalk::times_per_pass(workload.local_rows()));
  const double blocks = 2.0 * (pass + 1) * kBlockRowBytes * workload.local_rows();
  return {
      terms * Recurrence::step_seconds(workload, 4.0 + 2 * times.size()) + transposing,
      std::max(matrix_bytes(workload, kEigensolverVectors), Recurrence::bytes(workload) + blocks)};
}

bool stays_near(const Workload& workload, double t) {
  return workload.ranks == 1 &&
         SubgraphWalk::stays_near(workload.reach, estimated_terms(workload.spectral_radius * t));
}

// One column's walk over the reached rows, which count as a small graph of their own.
double near_walk_seconds(const Workload& workload, double steps) {
  const double last_share = workload.reach.share_within(steps);
  Workload ball = workload;
  ball.nodes = static_cast<Node>(last_share * workload.nodes) + 1;
  ball.edges = static_cast<std::int64_t>(last_share * workload.edges);
  constexpr double kStepsToFindRows = 3;
  return (steps * workload.reach.mean_share(steps) / last_share + kStepsToFindRows) *
         Recurrence::step_seconds(ball, 6);
}

Cost column_sum_cost(const Workload& workload, std::span<const double> times, Node sources) {
  const bool near = stays_near(workload, times.back());
  const int top_pairs = near ? 0 : Deflation::candidates(workload.nodes, workload.edges, sources);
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
      Recurrence::bytes(workload) + 12 * pairs * workload.local_rows() +
      marked_entries * (MomentWalk::kTermsPerProduct * sizeof(double) + time_bytes);
  const double solving = matrix_bytes(workload, kEigensolverVectors + 4 * pairs);
  return {
      (near ? near_walk_seconds(workload, terms) : terms * Recurrence::step_seconds(workload, 6)) +
          summing,
      subgraph + coefficients + std::max(solving, walking)};
}

Cost probe_cost(const Workload& workload, const EngineUse& use) {
  const double marks = expected_marks(workload, use);
  const ProbeBuffers buffers(marks, use.times.size());
  const double summing = marks / ProbeBlock::kColours * (1e-9 + 0.1e-9 * buffers.times);
  double seconds = 0;
  for (auto last = std::ssize(use.times) - 1; last >= 0; last -= buffers.times) {
    seconds += estimated_terms(workload.spectral_radius * use.times[last]) *
               (Recurrence::step_seconds(workload, 6) + summing);
  }
  const int top_pairs =
      Deflation::candidates(workload.nodes, workload.edges, use.engine.planned_sources);
  const double pairs = top_pairs + std::min(top_pairs, kMostBottomPairs);
  const double coefficients = 3 * estimated_terms(workload.spectral_radius * use.times.back()) * 2 *
                              sizeof(double) * buffers.times;
  const double walking = Recurrence::bytes(workload) + (16 + 16 * pairs) * workload.local_rows() +
                         sizeof(std::size_t) * marks + buffers.bytes + coefficients;
  return {seconds, std::max(matrix_bytes(workload, kEigensolverVectors + 4 * pairs), walking)};
}

}  // namespace

double Recurrence::step_seconds(const Workload& workload, double additions_per_row) {
  const double misses = workload.cache_miss_share(2 * kBlockRowBytes);
  // Long before reads go to main memory, they go to the slower caches. The square root of the miss
  // share rises early, and models those.
  const double seconds_per_addition = 0.05e-9 + 1.0e-9 * std::sqrt(misses) + 1.2e-9 * misses;
  return (2.0 * workload.edges + additions_per_row * workload.nodes) * seconds_per_addition;
}

double Recurrence::bytes(const Workload& workload) {
  return kBlockRowBytes * (2 * workload.local_rows() + 2 * workload.ghost_rows()) +
         4 * workload.local_entries();
}

Cost ChebyshevEngine::cost(const Workload& workload, const EngineUse& use) {
  if (use.output == EngineOutput::kProbes) return probe_cost(workload, use);
  return use.output == EngineOutput::kColumns
             ? whole_column_cost(workload, use.times)
             : column_sum_cost(workload, use.times, use.engine.planned_sources);
}

}  // namespace qlp
