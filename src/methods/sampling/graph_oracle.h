#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "methods/sampling/samples.h"
#include "support/math/random.h"

namespace qlp {

/// The paper's general graph model: a graph that answers three kinds of query, and counts them.
///
/// A classical algorithm can remember, so a degree or a neighbour counts only the first time that
/// it is asked for, and a pair only if it is not known. A pair is known if it was asked before in
/// either order, if one node was named as the other's neighbour, or if all the neighbours of either
/// node were named.
///
/// In a weighted graph, a degree query also gives the strength, and a neighbour query the weight. A
/// neighbour may then be asked for by its place in the running sum of the weights.
class GraphOracle {
 public:
  /// The calling rank holds all of `graph`, which must outlive the oracle.
  explicit GraphOracle(const Graph& graph);

  /// These two cost no query, since QLP is told them too.
  Node node_count() const { return graph_.node_count(); }
  std::int32_t max_degree() const { return max_degree_; }

  std::int32_t degree(Node node) {
    spent_.degree_queries += learn(node, kDegreeFact);
    return graph_.degree(node);
  }
  /// `index` is less than the degree.
  Node neighbour(Node node, std::int32_t index) {
    spent_.neighbour_queries += learn(node, index);
    return graph_.neighbours(node)[index];
  }
  double strength(Node node) {
    const std::int32_t count = degree(node);
    return running_weights_.empty() || count == 0 ? count : running_weights(node).back();
  }
  /// A random neighbour of a node that has one, in proportion to the weights. It asks for the
  /// degree too.
  Node random_neighbour(Node node, Random& random) {
    if (running_weights_.empty())
      return neighbour(node, static_cast<std::int32_t>(random.below(degree(node))));
    const double point = random.uniform() * strength(node);
    const std::span<const double> sums = running_weights(node);
    return neighbour(
        node, static_cast<std::int32_t>(std::upper_bound(sums.begin(), sums.end() - 1, point) -
                                        sums.begin()));
  }
  bool adjacent(Node a, Node b) {
    const bool swap = graph_.degree(b) < graph_.degree(a);
    const bool answer = place_among_neighbours(swap ? b : a, swap ? a : b) >= 0;
    if (unknown_facts_[a] > 0 && unknown_facts_[b] > 0) count_pair(a, b, answer);
    return answer;
  }

  /// The queries so far; `attempts` is left at 0.
  SamplingCost spent();
  /// Starts afresh: every query counts again, from 0. Returns the number of queries until now.
  std::int64_t forget();

 private:
  // A fact about a node is either its degree or its neighbour number 0, 1, 2, ...
  static constexpr std::int32_t kDegreeFact = -1;

  // Marks the fact as known, and returns whether it is new.
  bool learn(Node node, std::int32_t fact) {
    if (unknown_facts_[node] == 0 || known_[first_neighbour_[node] + fact]) return false;
    known_[first_neighbour_[node] + fact] = true;
    if (unknown_facts_[node]-- > graph_.degree(node)) asked_nodes_.push_back(node);
    return true;
  }

  // Returns -1 if `other` is no neighbour. The queries are random, so a processor could not predict
  // the branches of std::lower_bound; this search has none.
  std::int32_t place_among_neighbours(Node node, Node other) const {
    const std::span<const Node> row = graph_.neighbours(node);
    if (row.empty()) return -1;
    std::size_t place = 0;
    for (std::size_t size = row.size(); size > 1; size -= size / 2) {
      place += row[place + size / 2] <= other ? size / 2 : 0;
    }
    return row[place] == other ? static_cast<std::int32_t>(place) : -1;
  }

  std::span<const double> running_weights(Node node) const {
    return std::span(running_weights_).subspan(first_neighbour_[node], graph_.degree(node));
  }

  void count_pair(Node a, Node b, bool is_edge);
  void drop_repeated_pairs();

  const Graph& graph_;
  std::int32_t max_degree_ = 0;
  std::vector<bool> known_;                    // for each fact, node after node
  std::vector<std::int64_t> first_neighbour_;  // for each node, an index into `known_`
  std::vector<std::int32_t> unknown_facts_;    // for each node, how many
  std::vector<Node> asked_nodes_;              // the nodes with a known fact
  std::vector<double> running_weights_;        // indexed like `known_`; empty without weights
  // The pairs asked. The first `spent_.pair_queries` are ascending and distinct; others may repeat.
  std::vector<std::uint64_t> pairs_;
  SamplingCost spent_;
};

}  // namespace qlp
