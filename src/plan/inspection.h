#pragma once

#include <string>
#include <vector>

#include "config/config.h"

namespace qlp {

/// What planning needs to know of a network.
struct NetworkFacts {
  Node nodes = 0;
  std::int32_t max_degree = 0;
  std::int64_t edges = 0;
  /// The sums of all entries of A² and A³.
  double two_step_paths = 0;
  double three_step_paths = 0;
  /// Roughly the largest eigenvalue.
  double spectral_radius = 0;
  Digest graph;
  Digest labels;
  /// The memory that reading or drawing it takes on a rank, however many share the matrix.
  double loading_bytes = 0;

  double mean_degree() const { return 2.0 * edges / nodes; }
};

struct InspectedNetwork : NetworkConfig {
  NetworkFacts facts;
  /// What the reader did; empty for a model.
  std::string reading_notes;
};

/// Collective: reads or generates a network.
NetworkFile obtain_network(Comm comm, const NetworkConfig& config);

/// Collective: loads every network once, sharing them out among the ranks, so that bad input is
/// found before any work starts. Throws `InputError`.
std::vector<InspectedNetwork> inspect_networks(Comm world, const Config& config);

}  // namespace qlp
