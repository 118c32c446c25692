#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "support/digest.h"
#include "support/mpi/comm.h"
#include "support/range.h"

namespace qlp {

/// A node's number, from 0 to N - 1. It is the place of its label in the network's canonical order.
using Node = std::int32_t;

/// The limit comes from the Krylov engine, which indexes 2N rows with 32 bits.
constexpr Node kMaxNodes = 1'000'000'000;

struct Edge {
  Node first = 0;
  Node second = 0;
  std::strong_ordering operator<=>(const Edge&) const = default;
};

constexpr Edge lower_first(Edge pair) {
  return {std::min(pair.first, pair.second), std::max(pair.first, pair.second)};
}

using NodeRange = Range;

/// This rank's stretch of rows, chosen so that all ranks hold about as many rows plus entries.
NodeRange balanced_rows(Comm comm, std::span<const std::int32_t> degrees);

/// A simple undirected graph whose adjacency rows are divided, in rank order, among the ranks of a
/// communicator. On `Comm::self()` it is a whole graph. The communicator must outlive it.
///
/// Each edge has a positive weight. A graph whose weights are all 1 stores none, and is called
/// unweighted. A node's *degree* counts its edges, and its *strength* adds up their weights.
class Graph {
 public:
  /// Collective. Takes this rank's rows in compressed form: `offsets` starts at 0, and each row is
  /// ascending. The rows of all ranks together must be symmetric and free of loops. `weights` has
  /// one for each of the `neighbours`, or is empty on all ranks.
  Graph(Comm comm, std::vector<std::int64_t> offsets, std::vector<Node> neighbours,
        std::vector<double> weights = {});

  /// Collective. Every rank passes the same edges, in canonical order: (i, j) with i < j,
  /// ascending. `weights` has one for each edge, or is empty.
  static Graph from_edges(Comm comm, Node node_count, std::span<const Edge> edges,
                          std::span<const double> weights = {});

  Comm comm() const { return comm_; }
  Node node_count() const { return row_starts_.back(); }
  std::int64_t edge_count() const { return edge_count_; }
  bool is_weighted() const { return is_weighted_; }

  /// The rows that this rank holds.
  NodeRange rows() const { return rows_; }
  /// The first row of each rank, then N.
  std::span<const Node> row_starts() const { return row_starts_; }
  /// The entries in this rank's rows.
  std::int64_t local_entries() const { return offsets_.back(); }

  /// The neighbours, ascending. In these six functions, `node` must be one of `rows()`.
  std::span<const Node> neighbours(Node node) const {
    const std::int64_t* row = &offsets_[node - rows_.begin];
    return {neighbours_.data() + row[0], neighbours_.data() + row[1]};
  }
  std::int32_t degree(Node node) const { return static_cast<Node>(neighbours(node).size()); }
  bool has_edge(Node node, Node other) const {
    return std::ranges::binary_search(neighbours(node), other);
  }
  /// The weights of the edges to the neighbours. It is empty in an unweighted graph.
  std::span<const double> weights(Node node) const {
    if (!is_weighted_) return {};
    return std::span(weights_).subspan(offsets_[node - rows_.begin], degree(node));
  }
  double strength(Node node) const {
    const std::span<const double> row = weights(node);
    return is_weighted_ ? std::accumulate(row.begin(), row.end(), 0.0) : degree(node);
  }
  /// Calls `visit(neighbour, weight)` for each neighbour, in order.
  void for_each_neighbour(Node node, auto visit) const {
    if (is_weighted_) {
      const double* weight = weights(node).data();
      for (const Node other : neighbours(node)) visit(other, *weight++);
    } else {
      for (const Node other : neighbours(node)) visit(other, 1.0);
    }
  }

  /// The edges (i, j), i < j, with i among `within` and this rank's rows, in canonical order.
  std::vector<Edge> local_edges(NodeRange within = {0, kMaxNodes}) const;
  /// The weights of the same edges, also in an unweighted graph.
  std::vector<double> local_weights(NodeRange within = {0, kMaxNodes}) const;

  /// Collective: the degrees of all N nodes.
  std::vector<std::int32_t> degrees() const;
  /// Collective: the strengths of all N nodes.
  std::vector<double> strengths() const;
  /// Collective: a copy of the whole graph for this rank alone.
  Graph gathered() const;
  /// Collective: a hash of the node count, the edges and their weights, however the rows are
  /// divided.
  Digest digest() const;
  /// Collective: the digest that the graph would have without weights. It seeds what is drawn at
  /// random, so that a network has the same folds with and without its weights.
  Digest pattern_digest() const;

 private:
  std::vector<std::uint64_t> sum_edge_hashes(auto hash_of) const;

  Comm comm_;
  std::vector<std::int64_t> offsets_;
  std::vector<Node> neighbours_;
  std::vector<double> weights_;
  bool is_weighted_;
  std::vector<Node> row_starts_;
  NodeRange rows_;
  std::int64_t edge_count_;
  mutable std::optional<Digest> digest_;
  mutable std::optional<Digest> pattern_digest_;
};

/// Sorts neighbours or edges, and moves their weights with them. `weights` may be empty.
template <typename Entry>
void sort_with_weights(std::span<Entry> entries, std::span<double> weights) {
  if (weights.empty()) return std::sort(entries.begin(), entries.end());
  std::vector<std::pair<Entry, double>> both(entries.size());
  for (std::size_t i = 0; i < both.size(); ++i) both[i] = {entries[i], weights[i]};
  std::ranges::sort(both);
  for (std::size_t i = 0; i < both.size(); ++i) std::tie(entries[i], weights[i]) = both[i];
}

/// Sorts stably by one end of the edges, which is below `bound`. On a large graph this beats
/// putting each edge straight into its row, which would miss the cache every time.
void radix_sort(std::vector<Edge>& edges, std::vector<Edge>& scratch, Node Edge::*end,
                std::uint32_t bound);

}  // namespace qlp
