#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/splits/split.h"

/// How many hidden edges a list of predictions brings back.
namespace qlp {

/// A hidden edge, and the chance that a list holds it if tied pairs come in a random order.
struct Hit {
  Edge edge;
  double share = 1;
};

/// A search that is given a tally adds its lists to it.
struct HitTally {
  /// A whole graph, whose edges are candidate pairs of the search.
  const Graph& hidden;
  std::int64_t listed = 0;
  std::vector<Hit> hits;
};

/// What lists of a given length could bring back. With a list for each of several nodes, the
/// numbers are sums over the lists, so an edge between two of those nodes counts twice.
struct RecoveryScope {
  /// How many pairs the lists hold if they are full.
  std::int64_t places = 0;
  /// How many of the candidate pairs are hidden edges.
  std::int64_t findable = 0;
  /// The expected number of hidden edges in full lists of random candidates.
  double chance = 0;
  /// No draw of the hidden edges lets the lists bring back more than this.
  std::int64_t ceiling = 0;
  /// How many lists an edge of the network can be in: 1 or 2.
  int lists_per_edge = 1;
};

/// For a list of `top` pairs for each of the distinct `nodes`. If `nodes` is empty, it is for one
/// list of the whole graph.
RecoveryScope recovery_scope(const SplitGraph& split, std::int64_t top,
                             std::span<const Node> nodes);

struct Recovery {
  /// How many pairs the lists hold.
  std::int64_t listed = 0;
  /// How many of those are hidden edges, as the mean over all orders of tied pairs.
  double found = 0;
  /// A 95% interval for the mean of `found` over all draws of the hidden edges.
  double low = 0;
  double high = 0;
};

Recovery recovery_of(HitTally tally, const RecoveryScope& scope);

}  // namespace qlp
