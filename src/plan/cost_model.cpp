#include "plan/cost_model.h"

#include <cmath>

#include "walk/chebyshev/kernels.h"
#include "walk/chebyshev/series.h"

namespace qlp {
namespace {

bool uses_krylov(const InspectedNetwork& network) {
  return network.settings.engine.name == "krylov";
}

// The share of scattered reads that go to main memory: near 0 while two blocks fit in the caches.
double cache_misses(const InspectedNetwork& network) {
  const double bytes = 256.0 * network.facts.nodes;
  return bytes / (bytes + 100e6);
}

// One step of the recurrence, for one column. The root stands for the slower levels of cache.
double step_seconds(const InspectedNetwork& network, double work_per_row) {
  const double misses = cache_misses(network);
  const double seconds_per_add = 0.05e-9 + 1.0e-9 * std::sqrt(misses) + 1.2e-9 * misses;
  return (2.0 * network.facts.edges + work_per_row * network.facts.nodes) * seconds_per_add;
}

double local_rows(const InspectedNetwork& network) {
  return static_cast<double>(network.facts.nodes) / network.settings.ranks_per_matrix;
}

double local_entries(const InspectedNetwork& network) {
  return 2.0 * network.facts.edges / network.settings.ranks_per_matrix;
}

// As if neighbours were scattered at random, which is close for small-world networks.
double ghost_rows(const InspectedNetwork& network) {
  return std::min(network.facts.nodes - local_rows(network), local_entries(network));
}

constexpr double kBlockRowBytes = kBlockWidth * sizeof(double);

double recurrence_bytes(const InspectedNetwork& network) {
  return kBlockRowBytes * (2 * local_rows(network) + 2 * ghost_rows(network)) +
         4 * local_entries(network);
}

double petsc_bytes(const InspectedNetwork& network, double vectors) {
  return 12 * local_entries(network) + 8 * (vectors + 4) * local_rows(network) +
         24 * ghost_rows(network);
}

}  // namespace

Node source_count(const InspectedNetwork& network) {
  return std::min(network.settings.sources.value_or(kMaxNodes), network.facts.nodes);
}

double krylov_seconds(const InspectedNetwork& network, double longest_time, std::size_t times) {
  const double products = 24.0 * times + 4.5 * network.facts.spectral_radius * longest_time;
  const double misses = std::sqrt(cache_misses(network));
  return products * (15e-6 + network.facts.edges * (4e-9 + 8e-9 * misses) +
                     network.facts.nodes * (20e-9 + 40e-9 * misses));
}

double column_sums_seconds(const InspectedNetwork& network) {
  const std::vector<double>& t = network.settings.t;
  if (uses_krylov(network)) return krylov_seconds(network, t.back(), t.size());
  // Shifting and deflation bring the interval part of the way down to a random graph's bulk.
  const double bulk =
      std::min(2 * std::sqrt(network.facts.mean_degree()), network.facts.spectral_radius);
  const bool deflated = source_count(network) > 1000;
  const double radius = deflated ? std::cbrt(bulk * bulk * network.facts.spectral_radius)
                                 : network.facts.spectral_radius;
  const double terms = estimated_terms(radius * t.back());
  const double evaluation = (network.facts.mean_degree() + 2) * (terms + 50) * t.size() * 0.12e-9;
  return terms * step_seconds(network, 6) + evaluation;
}

double walk_seconds(const InspectedNetwork& network, double longest_time, std::size_t times) {
  if (uses_krylov(network)) return krylov_seconds(network, longest_time, times);
  return estimated_terms(network.facts.spectral_radius * longest_time) *
             step_seconds(network, 4.0 + 2 * times) +
         3e-9 * network.facts.nodes * times;
}

double path_seconds(const InspectedNetwork& network, double paths) {
  return paths * (3e-9 + 100e-9 * cache_misses(network));
}

// igraph holds the whole graph, with 64-bit indices, several times over while it builds it.
double drawing_bytes(const Model& model) {
  return model.nodes * (48 + 32 * model.mean_degree);
}

// One rank parses all of a text file; the rows of a PETSc file go straight to their owners.
double reading_bytes(const NetworkFile& file) {
  const Graph& graph = file.network.graph;
  const double lines = graph.edge_count() + file.report.loops_dropped + file.report.repeats_dropped;
  return file.report.format == "petsc" ? 0 : 32 * lines + 64.0 * graph.node_count();
}

double graph_bytes(const InspectedNetwork& network) {
  return kProgramBytes + 40.0 * network.facts.nodes + 24 * local_rows(network) +
         9 * local_entries(network);
}

double krylov_bytes(const InspectedNetwork& network) {
  return petsc_bytes(network, 2 * 19);
}

double walk_bytes(const InspectedNetwork& network, std::size_t times) {
  if (uses_krylov(network)) return krylov_bytes(network);
  const double per_time = 2 * kBlockRowBytes * local_rows(network);
  const double sums = std::clamp(64e6, per_time, per_time * std::max<std::size_t>(times, 1));
  return std::max(petsc_bytes(network, 20), recurrence_bytes(network) + sums + per_time);
}

double column_sums_bytes(const InspectedNetwork& network) {
  const std::vector<double>& t = network.settings.t;
  const double table = engine_cut(network).longest * 48.0 * t.size();
  if (uses_krylov(network)) return krylov_bytes(network) + table;
  const double pairs =
      source_count(network) < 576 ? 0 : std::min(2 * network.facts.mean_degree() + 4, 80.0) + 16;
  const double entries = std::min(kBlockWidth * (network.facts.max_degree + 1.0),
                                  local_entries(network) + kBlockWidth);
  const double tables =
      3 * estimated_terms(network.facts.spectral_radius * t.back()) * 16 * t.size();
  const double piece = 4 * local_entries(network) + 20 * local_rows(network);
  const double walking = recurrence_bytes(network) + 12 * pairs * local_rows(network) +
                         entries * (512.0 + 16 * t.size());
  return piece + table + tables + std::max(petsc_bytes(network, 20 + 4 * pairs), walking);
}

std::vector<NodeRange> cut_range(Node count, double seconds_each, const Cut& cut) {
  const double seconds = std::clamp(count * seconds_each / cut.tasks, 0.05, 15.0);
  const double fitting =
      std::min<double>({seconds / seconds_each, 1.0 * cut.longest, 1.0 * count + cut.multiple});
  const Node length = std::max(static_cast<Node>(fitting) / cut.multiple, 1) * cut.multiple;
  std::vector<NodeRange> ranges;
  for (Node first = 0; first < count; first = ranges.back().end) {
    ranges.push_back({first, first + std::min(length, count - first)});
  }
  return ranges;
}

Cut engine_cut(const InspectedNetwork& network) {
  return {.multiple = uses_krylov(network) ? 1 : static_cast<Node>(kBlockWidth), .longest = 1024};
}

}  // namespace qlp
