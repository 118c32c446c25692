#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "config/config.h"
#include "graph/workload.h"
#include "plan/rank_group.h"

namespace qlp {

/// What planning needs to know of a network.
struct NetworkFacts : GraphSize {
  Digest graph;
  Digest labels;
  /// The memory that reading or drawing it takes on a rank, however many share the matrix.
  double loading_bytes = 0;
};

struct InspectedNetwork : NetworkConfig {
  NetworkFacts facts;
  /// What the reader did; empty for a model.
  std::string reading_notes;

  Workload workload() const { return {facts, settings.ranks_per_matrix}; }
  /// How many start nodes the probabilities of one graph take.
  Node source_count() const { return std::min(settings.sources.value_or(kMaxNodes), facts.nodes); }
};

/// Collective on the world: loads every network once, sharing them out among the ranks, so that bad
/// input is found before any work starts. `group` keeps its last one. Throws `InputError`.
std::vector<InspectedNetwork> inspect_networks(RankGroup& group, const Config& config);

}  // namespace qlp
