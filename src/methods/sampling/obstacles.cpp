#include "methods/sampling/obstacles.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/structure/components.h"
#include "support/math/dense_algebra.h"

namespace qlp {
namespace {

std::string impossible_because(const char* cause) {
  return fmt::format("no useful sample exists, because {}", cause);
}

// Collective: whether a component has a pair without an edge, indexed by its first node.
std::vector<bool> incomplete_components(const Graph& graph, std::span<const Node> first_node) {
  std::vector<Node> sizes(first_node.size());
  for (const Node first : first_node) ++sizes[first];
  const std::vector<std::int32_t> degrees = graph.degrees();
  std::vector<bool> incomplete(first_node.size());
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (degrees[node] + 1 < sizes[first_node[node]]) incomplete[first_node[node]] = true;
  }
  return incomplete;
}

std::string clique_obstacle(const Graph& graph, const std::vector<bool>& incomplete) {
  if (graph.edge_count() == 0) return impossible_because("the graph has no edges");
  if (std::find(incomplete.begin(), incomplete.end(), true) != incomplete.end()) return {};
  return impossible_because("every two nodes that a path joins already have an edge");
}

}  // namespace

std::string path_obstacle(const Graph& graph, int steps) {
  const std::vector<Node> first_node = find_components(graph).first_node;
  const std::vector<bool> incomplete = incomplete_components(graph, first_node);
  std::string reason = clique_obstacle(graph, incomplete);
  if (!reason.empty() || steps == 2) return reason;

  // Only in cliques and complete bipartite graphs does every path of three edges close a square.
  // A component is complete bipartite if each node has the same neighbours as either the first node
  // or that node's first neighbour.
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (!incomplete[first_node[node]]) continue;
    const std::span<const Node> far_side = graph.neighbours(first_node[node]);
    if (!std::ranges::equal(graph.neighbours(node), far_side) &&
        !std::ranges::equal(graph.neighbours(node), graph.neighbours(far_side.front()))) {
      return {};
    }
  }
  return impossible_because("every walk of three steps ends at or next to its start");
}

std::string walk_obstacle(const Graph& graph, Hamiltonian::Kind hamiltonian, double t) {
  std::string reason =
      clique_obstacle(graph, incomplete_components(graph, find_components(graph).first_node));
  if (!reason.empty()) return reason;
  if (t == 0) return impossible_because("at t = 0 the walk has not left its start");

  // The useful entries of exp(-iAt) are those of exp(-iAt) - I + iAt, whose eigenvalues are at most
  // (λt)²/2 in size. So N p_good <= t⁴ tr(A⁴) / 4, and tr(A⁴) is at most the sum of A³'s entries.
  // Weights and normalising only make the entries smaller, but the Laplacian has a diagonal.
  if (hamiltonian == Hamiltonian::kLaplacian) return {};
  const Hamiltonian pattern = Hamiltonian::pattern(graph);
  const std::vector<double> degrees = pattern.times(std::vector<double>(graph.node_count(), 1));
  const double three_step_walks = dot(degrees, pattern.times(degrees));
  const double bound = std::pow(t, 4) * three_step_walks / (4.0 * graph.node_count());
  return bound < kRarestUsefulShot ? rare_shots_reason(kRarestUsefulShot, t) : "";
}

std::string rare_shots_reason(double share, double t) {
  return fmt::format("useful samples are hopelessly rare at t = {}: fewer than 1 in {:g} shots", t,
                     1 / share);
}

}  // namespace qlp
