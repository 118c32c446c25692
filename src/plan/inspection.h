#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "config/config.h"
#include "graph/cost/workload.h"
#include "methods/ranking/candidate_sides.h"
#include "plan/rank_group.h"
#include "walk/engines.h"

namespace qlp {

/// What planning needs to know of a network.
struct NetworkFacts : GraphSize {
  Digest graph;
  Digest labels;
  /// Only where weights were read: `Graph::pattern_digest`, and `NetworkFile::largest_weight`.
  Digest pattern;
  double largest_weight = 0;
  /// The memory that reading or drawing it takes on a rank, however many ranks share the matrix.
  double loading_bytes = 0;
  /// The digest and the counts of its `TestSet`; zero without a test set.
  Digest test_set;
  std::int64_t test_edges = 0;
  std::int64_t test_edges_known = 0;
  std::int64_t test_edges_unseen = 0;
  std::int64_t validation_edges = 0;
  ListedCounts listed_test;
  ListedCounts listed_validation;
  /// The digest of the two sides that a ranking's candidates lie across; zero for all pairs.
  Digest sides;
  /// This is of the graph without its test set, and is measured only if Katz's index is ranked.
  double largest_eigenvalue = 0;

  /// Equal weights count here, although the graph is then unweighted.
  bool has_read_weights() const { return largest_weight > 0; }
  bool has_test_set() const { return test_edges > 0; }
  bool has_negatives() const { return listed_test.negatives > 0; }
  double listed_bytes() const {
    return 1.0 * sizeof(Edge) * (listed_test.pairs() + listed_validation.pairs());
  }
  bool has_sides() const { return sides != Digest{}; }
};

struct InspectedNetwork : NetworkConfig {
  NetworkFacts facts;
  /// What the reader did, and which pairs are ranked. It is mostly empty for a model.
  std::string reading_notes;
  /// The reader's doubts, each on a line that ends in a line break.
  std::string reading_warnings;

  Workload workload() const { return {facts, settings.ranks_per_matrix}; }
  /// Fixes the strategy that the engine will follow on every split.
  EngineUse with_strategy(EngineUse use) const {
    use.strategy = choose_strategy(workload(), use);
    return use;
  }
  /// `index` is one of `Settings::all_splits`.
  Split split(int index) const;
  /// The mean number of edges that a test split holds out, or a little more.
  double held_out_edges() const {
    return facts.has_test_set() ? facts.test_edges : 1.0 * facts.edges / settings.folds;
  }
  /// How many columns a ranking of one split is computed from.
  Node ranked_columns() const {
    if (facts.has_negatives()) return facts.nodes;
    return std::min(settings.ranking_sources.value_or(kMaxNodes), facts.nodes);
  }
  bool ranks_from_sources() const { return ranked_columns() < facts.nodes; }
  /// How many start nodes the probabilities of one split are computed from.
  Node source_count() const { return std::min(settings.sources.value_or(kMaxNodes), facts.nodes); }
};

/// Collective: the sides that the ranking of a network uses. Throws `InputError`.
CandidateSides ranking_sides(const NetworkConfig& config, const NetworkFile& file);

/// Collective on the world: loads every network once, sharing them out among the ranks, so that bad
/// input is found before any work starts. `group` keeps its last network. Throws `InputError`.
std::vector<InspectedNetwork> inspect_networks(RankGroup& group, const Config& config);

/// A note for the user on how light weights slow the walk. It is empty if they hardly do.
std::string slowing_by_weights(double mean_square_weight, Hamiltonian::Kind hamiltonian);

}  // namespace qlp
