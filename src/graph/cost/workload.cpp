#include "graph/cost/workload.h"

#include <bit>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "graph/structure/components.h"
#include "graph/structure/degree_statistics.h"
#include "support/lists.h"
#include "support/math/dense_algebra.h"

namespace qlp {
namespace {

bool find_main_component(const Graph& graph, const std::vector<std::int32_t>& degrees) {
  const Components components = find_components(graph);
  std::int64_t ends = 0;
  std::int32_t max_degree = 0;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (components.first_node[node] != components.largest) continue;
    ends += degrees[node];
    max_degree = std::max(max_degree, degrees[node]);
  }
  return components.largest_size >= 0.9 * graph.node_count() &&
         ends >= 0.9 * 2 * graph.edge_count() && max_degree == std::ranges::max(degrees);
}

// Collective: returns the neighbours of `frontier` that are not `seen` yet, and marks them as seen.
std::vector<Node> next_hop(const Graph& graph, const std::vector<Node>& frontier,
                           std::vector<bool>& seen) {
  std::vector<Node> found;
  for (const Node node : frontier) {
    if (!graph.rows().contains(node)) continue;
    for (const Node other : graph.neighbours(node)) {
      if (!seen[other]) found.push_back(other);
      seen[other] = true;
    }
  }
  if (graph.comm().size() == 1) return found;
  found = graph.comm().concatenate(std::move(found));
  sort_distinct(found);
  for (const Node node : found) seen[node] = true;
  return found;
}

Reach reach_from(const Graph& graph, Node start) {
  const double large = std::min(graph.node_count() / 2.0, 250e3);
  std::vector<bool> seen(graph.node_count());
  seen[start] = true;
  std::vector<Node> frontier{start};
  double reached = 1;
  Reach reach;
  for (unsigned hop = 1; std::bit_width(hop) <= reach.shares.size(); ++hop) {
    if (!frontier.empty()) frontier = next_hop(graph, frontier, seen);
    reached += frontier.size();
    if (reached > large) break;
    if (std::has_single_bit(hop))
      reach.shares[std::countr_zero(hop)] = reached / graph.node_count();
  }
  return reach;
}

// Collective: the sum of the squared weights at each of the N nodes.
std::vector<double> squared_row_lengths(const Graph& graph) {
  std::vector<double> local;
  for (const Node node : graph.rows().values()) {
    const std::span<const double> row = graph.weights(node);
    local.push_back(graph.is_weighted() ? dot(row, row) : graph.degree(node));
  }
  return graph.comm().concatenate(std::move(local));
}

// Collective. A step of the power method gives one lower bound on A's largest eigenvalue, and the
// star around a hub another.
void measure_weights(const Graph& graph, GraphSize& size) {
  std::vector<double> strengths = graph.strengths();
  const std::vector<double> next = Hamiltonian::adjacency(graph).times(strengths);
  const std::vector<double> stars = squared_row_lengths(graph);
  size.spectral_radius = std::sqrt(std::max(
      dot(next, next) / std::max(dot(strengths, strengths), 1.0), std::ranges::max(stars)));
  size.is_weighted = graph.is_weighted();
  size.mean_square_weight = mean_square_weight(graph);
  const auto below_hubs = strengths.begin() + std::min(GraphSize::kHubs, strengths.size() - 1);
  std::ranges::nth_element(strengths, below_hubs, std::greater());
  size.max_strength = std::ranges::max(strengths);
  size.strength_below_hubs = *below_hubs;
}

}  // namespace

double mean_square_weight(const Graph& graph) {
  if (!graph.is_weighted()) return 1;
  const std::vector<double> rows = squared_row_lengths(graph);
  return std::accumulate(rows.begin(), rows.end(), 0.0) / (2.0 * graph.edge_count());
}

GraphSize measure_size(const Graph& graph) {
  const std::vector<std::int32_t> degrees = graph.degrees();
  const std::vector<double> one_step(degrees.begin(), degrees.end());
  GraphSize size{.nodes = graph.node_count(),
                 .max_degree = std::ranges::max(degrees),
                 .edges = graph.edge_count(),
                 .two_step_paths = dot(one_step, one_step),
                 .three_step_paths = dot(one_step, Hamiltonian::pattern(graph).times(one_step)),
                 .reach = measure_reach(graph),
                 .leaves = static_cast<Node>(std::ranges::count(degrees, 1)),
                 .has_main_component = find_main_component(graph, degrees)};
  measure_weights(graph, size);
  return size;
}

Interval GraphSize::spectrum(Hamiltonian::Kind kind) const {
  if (kind == Hamiltonian::kNormalized) return {-1, 1};
  if (kind == Hamiltonian::kLaplacian) return {0, max_strength + spectral_radius};
  return {-spectral_radius, spectral_radius};
}

// Without its outliers, A's spectrum is part of the way down to that of a random graph without
// hubs.
Interval GraphSize::bulk_spectrum(Hamiltonian::Kind kind) const {
  if (kind == Hamiltonian::kNormalized) return spectrum(kind);
  const double random =
      std::min(2 * std::sqrt(mean_degree() * mean_square_weight), spectral_radius);
  if (kind == Hamiltonian::kLaplacian) return {0, strength_below_hubs + random};
  const double radius = std::cbrt(random * random * spectral_radius);
  return {-radius, radius};
}

double Reach::share_within(double hops) const {
  const double place = std::log2(std::max(hops, 1.0));
  if (place >= shares.size() - 1) return 1;
  const auto below = static_cast<std::size_t>(place);
  return shares[below] * std::pow(shares[below + 1] / shares[below], place - below);
}

double Reach::mean_share(double steps) const {
  constexpr int kPoints = 16;
  double sum = 0;
  for (int point = 0; point < kPoints; ++point)
    sum += share_within(steps * (point + 0.5) / kPoints);
  return sum / kPoints;
}

Reach measure_reach(const Graph& graph) {
  if (graph.edge_count() == 0) return {};
  constexpr int kStarts = 4;
  const std::vector<std::int32_t> degrees = graph.degrees();
  Reach widest{{}};
  for (int draw = 0; draw < kStarts; ++draw) {
    Random random(digest_of("reach"), draw);
    const Reach reach = reach_from(graph, draw_by_degree(degrees, graph.edge_count(), random));
    for (std::size_t i = 0; i < reach.shares.size(); ++i)
      widest.shares[i] = std::max(widest.shares[i], reach.shares[i]);
  }
  return widest;
}

}  // namespace qlp
