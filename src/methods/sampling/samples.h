#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "graph/graph.h"

namespace qlp {

/// What a sampler has spent so far. The quantum samplers count only attempts, which are shots.
struct SamplingCost {
  std::int64_t attempts = 0;
  std::int64_t degree_queries = 0;
  std::int64_t neighbour_queries = 0;
  std::int64_t pair_queries = 0;

  std::int64_t queries() const { return degree_queries + neighbour_queries + pair_queries; }
  bool operator==(const SamplingCost&) const = default;
};

/// Useful samples, which are pairs of distinct nodes without an edge, in the order drawn.
struct Samples {
  std::vector<Edge> pairs;
  /// A `Parity` for each pair; empty for a classical sampler.
  std::vector<std::uint8_t> parities;
  /// One for each of the `checkpoints`.
  std::vector<SamplingCost> costs;
  /// Why the sampler gave up, if it did. The rest is then empty.
  std::string failure;

  bool operator==(const Samples&) const = default;
};

/// Throws `Error` unless these could be `count` useful samples from a graph of so many nodes, or
/// the sampler gave up.
void check_samples(const Samples& samples, std::int64_t count, Node nodes);

/// The numbers of useful samples at which costs are recorded: from 1 to `count`, ten a decade.
std::vector<std::int64_t> checkpoints(std::int64_t count);

/// The paper's cost of simulating a sparse Hamiltonian, without constants or logarithms.
inline double modelled_queries(std::int64_t shots, std::int32_t max_degree, double t) {
  return static_cast<double>(shots) * max_degree * t;
}

/// The number of useful samples below which paying `queries_per_sample` for each is cheaper than
/// the classical `costs` at `counts`, taken as linear between those and level outside them.
double crossover(std::span<const std::int64_t> counts, std::span<const SamplingCost> costs,
                 double queries_per_sample);

}  // namespace qlp
