#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/sampling/samples.h"

namespace qlp {

/// The paper's general graph model: a whole graph behind three queries.
///
/// A classical algorithm can remember, so a query counts only if no earlier answers imply its own.
/// A pair is known if it was asked before in either order, if one node was named as the other's
/// neighbour, or if all of either node's neighbours were.
class GraphOracle {
 public:
  /// `graph` must outlive the oracle.
  explicit GraphOracle(const Graph& graph);

  Node node_count() const { return graph_.node_count(); }

  std::int32_t degree(Node node) {
    spent_.degree_queries += learn(node, kDegreeFact);
    return graph_.degree(node);
  }
  /// `index` is less than the degree.
  Node neighbour(Node node, std::int32_t index) {
    spent_.neighbour_queries += learn(node, index);
    return graph_.neighbours(node)[index];
  }
  bool adjacent(Node a, Node b) {
    const bool swap = graph_.degree(b) < graph_.degree(a);
    const bool answer = place_among_neighbours(swap ? b : a, swap ? a : b) >= 0;
    if (unknown_facts_[a] > 0 && unknown_facts_[b] > 0) count_pair(a, b, answer);
    return answer;
  }

  /// The queries so far; `attempts` is left at 0.
  SamplingCost spent();

 private:
  // A node's facts are its degree and, from 0 on, its neighbours.
  static constexpr std::int32_t kDegreeFact = -1;

  // Whether the fact is new.
  bool learn(Node node, std::int32_t fact) {
    if (unknown_facts_[node] == 0 || known_[first_neighbour_[node] + fact]) return false;
    known_[first_neighbour_[node] + fact] = true;
    --unknown_facts_[node];
    return true;
  }

  // -1 if absent. The probes are random, so this search avoids the branches of std::lower_bound.
  std::int32_t place_among_neighbours(Node node, Node other) const {
    const std::span<const Node> row = graph_.neighbours(node);
    if (row.empty()) return -1;
    std::size_t place = 0;
    for (std::size_t size = row.size(); size > 1; size -= size / 2) {
      place += row[place + size / 2] <= other ? size / 2 : 0;
    }
    return row[place] == other ? static_cast<std::int32_t>(place) : -1;
  }

  void count_pair(Node a, Node b, bool is_edge);
  void drop_repeated_pairs();

  const Graph& graph_;
  std::vector<bool> known_;
  std::vector<std::int64_t> first_neighbour_;
  std::vector<std::int32_t> unknown_facts_;
  // The first `spent_.pair_queries` are ascending and distinct; the rest may repeat.
  std::vector<std::uint64_t> pairs_;
  SamplingCost spent_;
};

}  // namespace qlp
