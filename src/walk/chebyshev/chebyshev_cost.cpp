// The Chebyshev engine's estimate of its own time and memory. The seconds are fitted to
// measurements; docs/performance.md sets the two side by side.

#include "walk/chebyshev/chebyshev_cost.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>

#include "walk/adjacency_matrix.h"
#include "walk/chebyshev/chebyshev.h"

namespace qlp {
namespace {

// What SLEPc's eigensolver keeps when it looks for the ends of the spectrum.
constexpr double kEigensolverVectors = 20;

// Deflation brings the interval part of the way down to that of a random graph without hubs.
double deflated_radius(const Workload& workload) {
  const double bulk = std::min(2 * std::sqrt(workload.mean_degree()), workload.spectral_radius);
  return std::cbrt(bulk * bulk * workload.spectral_radius);
}

// About half of the leaves share a row. The denser a network, the more of its additions are saved
// by shared sums.
Workload reduced(Workload workload) {
  workload.edges = static_cast<std::int64_t>(
      workload.edges / std::clamp(std::sqrt(workload.mean_degree() / 8), 1.0, 2.5));
  workload.nodes -= workload.leaves / 2;
  return workload;
}

Cost whole_column_cost(const Workload& workload, const EngineUse& use) {
  const double pairs = column_pair_candidates(workload.nodes, workload.edges,
                                              use.engine.planned_sources, use.times.back());
  const bool deflates = pairs > 0 && use.times.front() >= ColumnWalk::kLeastDeflatedTime;
  const double radius = deflates ? deflated_radius(workload) : workload.spectral_radius;
  const auto pass = static_cast<std::ptrdiff_t>(
      std::min(use.times.size(), ColumnWalk::times_per_pass(workload.local_rows())));
  double seconds = 2e-9 * workload.nodes * use.times.size();
  for (auto last = std::ssize(use.times) - 1; last >= 0; last -= pass) {
    seconds += estimated_terms(radius * use.times[last]) *
               Recurrence::step_seconds(reduced(workload), 7.0 + pass);
  }
  // Two blocks for each time of a pass, and two for the transposed columns.
  const double blocks = 2.0 * (pass + 1) * kBlockRowBytes * workload.local_rows();
  return {seconds,
          std::max(matrix_bytes(workload, kEigensolverVectors + 4 * pairs),
                   Recurrence::bytes(workload) + blocks + 16 * pairs * workload.local_rows())};
}

double terms_of_resolvent(const Resolvent& function, double radius) {
  const double fall = std::acosh(function.pole / radius).real();
  return 3 - std::log(function.tolerance) / fall;
}

double coefficient_bytes(const Workload& workload, double t, std::size_t times) {
  return 3 * estimated_terms(workload.spectral_radius * t) * 2 * sizeof(double) * times;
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

double reduced_walk_seconds(const Workload& workload, double steps, bool leaves_walk) {
  const double walking = 1 - (leaves_walk ? 0.5 : 0.9) * workload.leaves / workload.nodes;
  return walking * steps * Recurrence::step_seconds(reduced(workload), 6);
}

// The time of one column's sums.
double series_seconds(const Workload& workload, const EngineUse& use) {
  const double t = use.times.back();
  const bool near = stays_near(workload, t);
  const bool deflates = !near && Deflation::candidates(workload.nodes, workload.edges,
                                                       use.engine.planned_sources) > 0;
  const double radius = deflates ? deflated_radius(workload) : workload.spectral_radius;
  const double terms = estimated_terms(radius * t);
  const double summing = (workload.mean_degree() + 2) * (terms + 50) * use.times.size() * 0.12e-9;
  const bool leaves_walk = !SumWalk::serves_leaves(t, use.engine.tolerance);
  return summing + (near ? near_walk_seconds(workload, terms)
                         : reduced_walk_seconds(workload, terms, leaves_walk));
}

double series_bytes(const Workload& workload, const EngineUse& use) {
  const double t = use.times.back();
  const Node sources = use.engine.planned_sources;
  const bool near = stays_near(workload, t);
  const double steps = estimated_terms(workload.spectral_radius * t);
  const double ball = workload.reach.share_within(steps);
  // Walks that stay near only because the components are small still take eigenpairs out of each.
  const bool fills_component = workload.reach.share_within(2 * steps) < 1.3 * ball;
  const Node deflated = near ? static_cast<Node>(ball * workload.nodes) : workload.nodes;
  const double pairs =
      near && !fills_component
          ? 0
          : Deflation::candidates(workload.nodes, workload.edges, std::min(sources, deflated));

  const double subgraph = 4 * workload.local_entries() + 20 * workload.local_rows();
  const double marked_entries = std::min<double>(SumWalk::most_entries(workload.max_degree + 1),
                                                 workload.local_entries() + workload.local_rows());
  const double recording =
      marked_entries * sizeof(double) * (SumWalk::kStretch + 2 * use.times.size() + pairs + 16);
  // The rows that a rank fetches for one block, if the sources are far apart.
  const double fetched =
      near && workload.ranks > 1 ? std::min(kBlockWidth * ball, 1.0) * workload.nodes : 0;
  const double blocks = std::max(Recurrence::bytes(workload),
                                 fetched * (2 * kBlockRowBytes + 20 + 12 * workload.mean_degree()));
  const double walking = blocks + (40 + 16 * pairs) * workload.local_rows() + recording;
  const double solving = matrix_bytes(workload, kEigensolverVectors + 4 * pairs);
  const double partitioning = workload.ranks > 1 && !near && partition_pays(workload, t, sources)
                                  ? 100 * workload.local_entries()
                                  : 0;
  return subgraph + 2 * coefficient_bytes(workload, t, use.times.size()) +
         std::max({solving, walking, partitioning});
}

double dense_seconds(const Workload& workload, const EngineUse& use) {
  const double nodes = workload.nodes;
  const double diagonalising = (0.35e-9 * nodes + 0.15e-6) * nodes * nodes;
  return diagonalising / std::min(use.engine.planned_sources, workload.nodes) +
         (workload.mean_degree() / 2 + 2) * nodes * (1.5e-9 + 0.16e-9 * use.times.size());
}

Cost column_sum_cost(const Workload& workload, const EngineUse& use) {
  return {use.engine.dense_bytes > 0 ? dense_seconds(workload, use) : series_seconds(workload, use),
          series_bytes(workload, use) + use.engine.dense_bytes};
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
  const double pairs =
      Deflation::candidates(workload.nodes, workload.edges, use.engine.planned_sources);
  const double coefficients = coefficient_bytes(workload, use.times.back(), buffers.times);
  // A block has more marks than the average if its colours are those of hubs.
  const double of_hubs =
      std::min<double>(1.0 * ProbeBlock::kColours * workload.max_degree, workload.edges);
  const double most_marks = marks + of_hubs / workload.ranks;
  const double walking = Recurrence::bytes(workload) + (16 + 16 * pairs) * workload.local_rows() +
                         sizeof(std::size_t) * most_marks +
                         ProbeBuffers(most_marks, use.times.size()).bytes + coefficients;
  return {seconds, std::max(matrix_bytes(workload, kEigensolverVectors + 4 * pairs), walking)};
}

}  // namespace

// Finding the rows, and their less tidy order, about double the cost of each. A rank that shares
// the matrix should not need to fetch more rows than it has.
bool stays_near(const Workload& workload, double t) {
  const double steps = estimated_terms(workload.spectral_radius * t);
  return workload.reach.mean_share(steps) < 0.4 &&
         (workload.ranks == 1 || workload.reach.share_within(steps) * workload.ranks < 1);
}

// A pair gains less on whole columns, since it must be put back into each of their sums.
int column_pair_candidates(Node nodes, std::int64_t edges, Node sources, double longest_time) {
  if (longest_time < ColumnWalk::kLeastDeflatedTime) return 0;
  return Deflation::candidates(nodes, edges, std::min(sources, nodes) * 2 / 3);
}

bool dense_is_cheapest(const Workload& workload, const EngineUse& use) {
  return dense_seconds(workload, use) < series_seconds(workload, use);
}

bool partition_pays(const Workload& workload, double t, Node sources) {
  constexpr double kLeastProducts = 10'000;
  const double blocks = 1.0 * std::min(sources, workload.nodes) / kBlockWidth;
  return blocks * estimated_terms(workload.spectral_radius * t) >= kLeastProducts &&
         workload.local_rows() >= 100;
}

// A pole at the height b above the interval takes r ln(1 / tolerance) / b terms.
double equivalent_time(const ResolventUse& use) {
  double longest = 0;
  for (const Resolvent& function : use.functions) {
    longest = std::max(longest,
                       use.radius ? terms_of_resolvent(function, *use.radius) / *use.radius
                                  : -std::log(function.tolerance) / std::abs(function.pole.imag()));
  }
  return longest;
}

Cost resolvent_cost(const Workload& workload, const ResolventUse& use) {
  const double pairs = use.radius
                           ? 0
                           : column_pair_candidates(workload.nodes, workload.edges,
                                                    use.planned_sources, equivalent_time(use));
  const double radius = use.radius.value_or(
      std::max(pairs > 0 ? deflated_radius(workload) : workload.spectral_radius, 1.5));
  const std::size_t count = use.functions.size();
  const std::size_t pass = std::min(count, 2 * ColumnWalk::times_per_pass(workload.local_rows()));
  double seconds = 2e-9 * workload.nodes * count;
  for (std::size_t done = 0; done < count; done += pass) {
    double longest = 0;
    double all = 0;
    for (std::size_t f = done; f < std::min(done + pass, count); ++f) {
      const double terms = terms_of_resolvent(use.functions[f], radius);
      longest = std::max(longest, terms);
      all += terms;
    }
    seconds += longest * Recurrence::step_seconds(reduced(workload), 7 + all / longest);
  }
  const double blocks = (pass + 2.0) * kBlockRowBytes * workload.local_rows();
  const double checks = (2.0 * count + 3) * sizeof(double) * workload.nodes;
  return {seconds, std::max(matrix_bytes(workload, kEigensolverVectors + 4 * pairs),
                            Recurrence::bytes(workload) + blocks + checks +
                                16 * pairs * workload.local_rows())};
}

double Recurrence::step_seconds(const Workload& workload, double additions_per_row) {
  const double misses = workload.cache_miss_share(2 * kBlockRowBytes);
  // Long before reads go to main memory, they go to the slower caches. The square root of the miss
  // share rises early, and models those.
  const double seconds_per_addition = 0.05e-9 + 1.0e-9 * std::sqrt(misses) + 1.2e-9 * misses;
  return (2.0 * workload.edges + additions_per_row * workload.nodes) * seconds_per_addition;
}

double Recurrence::bytes(const Workload& workload) {
  return kBlockRowBytes * (2 * workload.local_rows() + 2 * workload.ghost_rows()) +
         sizeof(TwinRow) * workload.local_rows() + 4 * workload.local_entries();
}

Cost ChebyshevEngine::cost(const Workload& workload, const EngineUse& use) {
  if (use.output == EngineOutput::kProbes) return probe_cost(workload, use);
  return use.output == EngineOutput::kColumns ? whole_column_cost(workload, use)
                                              : column_sum_cost(workload, use);
}

}  // namespace qlp
