#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "graph/cost/machine.h"
#include "graph/hamiltonian.h"

/// The terms in which engines, scores and studies estimate their own cost.
namespace qlp {

/// How fast a walk spreads. In a small-world network a few hops reach nearly every node; on roads,
/// grids and geometric graphs the number grows only as a power of the hops.
struct Reach {
  /// The share of all nodes that lie within 1, 2, 4, ... hops, for the widest of a few searches. A
  /// search stops once it has reached many nodes, and its later shares are then 1.
  std::array<double, 9> shares{1, 1, 1, 1, 1, 1, 1, 1, 1};

  double share_within(double hops) const;
  /// The share that a walk of `steps` steps has reached, on average over its steps.
  double mean_share(double steps) const;
};

/// Collective: searches breadth first from a few nodes, which are drawn by degree.
Reach measure_reach(const Graph& graph);

/// The properties of a graph that decide what computing on it costs.
struct GraphSize {
  Node nodes = 0;
  std::int32_t max_degree = 0;
  std::int64_t edges = 0;
  /// The sums of all entries of A² and of A³, without weights.
  double two_step_paths = 0;
  double three_step_paths = 0;
  /// An estimate of the largest eigenvalue of A, from below.
  double spectral_radius = 0;
  Reach reach;
  /// The number of nodes of degree 1.
  Node leaves = 0;
  /// Whether one component has nine tenths of the nodes and edges, and the largest degree. The
  /// figures above then describe that component too.
  bool has_main_component = false;
  bool is_weighted = false;
  double mean_square_weight = 1;
  /// The largest strength, and the largest that is left without the `kHubs` strongest nodes. The
  /// top eigenvalues of the Laplacian lie just above the top strengths.
  static constexpr std::size_t kHubs = 16;
  double max_strength = 0;
  double strength_below_hubs = 0;

  double mean_degree() const { return 2.0 * edges / nodes; }
  /// The memory of all the neighbours and their weights.
  double whole_entry_bytes() const { return (is_weighted ? 24.0 : 8.0) * edges; }
  /// About where the eigenvalues of a Hamiltonian lie.
  Interval spectrum(Hamiltonian::Kind kind) const;
  /// The same without the few outlying eigenvalues that deflation takes out.
  Interval bulk_spectrum(Hamiltonian::Kind kind) const;
  /// The path steps that all columns of A³ take. Paths that meet are extended together, so a column
  /// never costs more than a pass over A.
  double three_step_work() const { return std::min(three_step_paths, 2.0 * edges * nodes); }
};

/// Collective. Takes a few passes over the edges.
GraphSize measure_size(const Graph& graph);

/// Collective: that member of `GraphSize` alone, which is far quicker to find.
double mean_square_weight(const Graph& graph);

/// The size of a graph, and the number of ranks that share its rows.
struct Workload : GraphSize {
  int ranks = 1;

  double local_rows() const { return static_cast<double>(nodes) / ranks; }
  double local_entries() const { return 2.0 * edges / ranks; }
  /// The memory of one copy of this rank's weights.
  double weight_bytes() const { return is_weighted ? sizeof(double) * local_entries() : 0; }
  /// How many rows a rank reads from other ranks, if neighbours are scattered at random. That is
  /// close to the truth for small-world networks.
  double ghost_rows() const { return std::min(nodes - local_rows(), local_entries()); }

  /// The time of one operation on this graph. The usual arrays take about 256 bytes a node.
  double seconds_of(const machine::ScatteredRead& operation) const {
    return operation.seconds(256.0 * nodes);
  }
  /// The time to extend the given number of paths by one step.
  double path_seconds(double paths) const { return paths * seconds_of(machine::kPathStep); }
};

/// Collective.
inline Workload measure_workload(const Graph& graph) {
  return {measure_size(graph), graph.comm().size()};
}

/// An estimate: seconds of one core, and bytes on one rank.
struct Cost {
  double seconds = 0;
  double bytes = 0;
};

}  // namespace qlp
