// The best pairs by a sum over paths of two or three steps, without most of the paths.
//
// A pair's score is at most the weight of all paths from one of its nodes, with their last step
// left out. That is the node's *bound*. Nodes are taken by falling bound, and each is paired only
// with the nodes that were taken before it. The search ends when the bounds fall below the K-th
// best score so far. Paths through hubs are not followed either, while their weight is small. Both
// ideas are from Bayardo, Ma and Srikant, Scaling up all pairs similarity search, WWW 2007.

#include "methods/search/path_search.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

namespace qlp {
namespace {

using Entry = SparseColumns::Entry;

// A leaf lies inside no path between two nodes that have no edge, so it adds nothing to a bound.
std::vector<Entry> bounds_of_nodes(const Graph& graph, std::span<const double> weights, int steps) {
  const Node nodes = graph.node_count();
  std::vector<double> inner(nodes);
  for (Node node = 0; node < nodes; ++node)
    inner[node] = graph.degree(node) > 1 ? weights[node] : 0;
  const auto sum_around = [&](Node node, const std::vector<double>& values) {
    double sum = 0;
    for (const Node neighbour : graph.neighbours(node)) sum += values[neighbour];
    return sum;
  };
  if (steps == 3) {
    std::vector<double> onward(nodes);
    for (Node node = 0; node < nodes; ++node) onward[node] = inner[node] * sum_around(node, inner);
    inner = std::move(onward);
  }
  std::vector<Entry> bounds(nodes);
  for (Node node = 0; node < nodes; ++node) bounds[node] = {node, sum_around(node, inner)};
  return bounds;
}

// Pairs a node with those that were taken before it. A node's *place* is its turn in that order.
class PathJoin {
 public:
  PathJoin(const SplitGraph& whole, const PathSum& score)
      : whole_(whole),
        graph_(whole.training),
        weights_(graph_.node_count()),
        lists_(graph_.node_count()),
        places_(graph_.local_entries()),
        skipped_weights_(graph_.node_count()) {
    if (score.steps == 3) product_.emplace(Hamiltonian::pattern(graph_));
    std::int64_t start = 0;
    for (Node node = 0; node < graph_.node_count(); start += graph_.degree(node++)) {
      weights_[node] = score.weight(graph_.degree(node));
      lists_[node] = {start, start};
    }
  }

  std::span<const double> weights() const { return weights_; }

  void take(Node node) {
    for (const Node neighbour : graph_.neighbours(node))
      places_[lists_[neighbour].end++] = static_cast<Node>(taken_.size());
    taken_.push_back(node);
    sums_.push_back(0);
    touched_.push_back(0);
  }

  // Offers the pairs of `source` with the taken nodes. It may pass over scores up to `least`.
  void offer_pairs(Node source, double least, Shortlist& found) {
    SparseColumns paths = edge_columns(graph_, std::span(&source, 1));
    paths.scale_rows(weights_);
    if (product_) {
      paths = (*product_)(paths);
      paths.scale_rows(weights_);
    }
    touched_count_ = 0;
    const double skipped = follow_most_paths(paths[0], least / 2);
    for (const Node place : std::span(touched_).first(touched_count_)) {
      double sum = std::exchange(sums_[place], 0);
      if (sum + skipped <= least) continue;
      const Node other = taken_[place];
      if (!whole_.is_candidate({source, other})) continue;
      if (skipped > 0) {
        for (const Node neighbour : graph_.neighbours(other)) sum += skipped_weights_[neighbour];
      }
      found.offer({lower_first({source, other}), sum});
    }
    for (const Entry& hub : hubs_) skipped_weights_[hub.row] = 0;
  }

 private:
  struct List {
    std::int64_t begin;
    std::int64_t end;
  };

  std::span<const Node> taken_neighbours(Node node) const {
    return {places_.data() + lists_[node].begin, places_.data() + lists_[node].end};
  }

  void follow(const Entry& path) {
    for (const Node place : taken_neighbours(path.row)) {
      // Whether a place is new cannot be predicted, so it is noted without a branch.
      touched_[touched_count_] = place;
      touched_count_ += sums_[place] == 0 ? 1 : 0;
      sums_[place] += path.value;
    }
  }

  // Takes the last step of the paths, but skips the hubs that have the least weight for each
  // neighbour to visit. Returns the weight that it skipped, which is at most `allowance`.
  double follow_most_paths(std::span<const Entry> paths, double allowance) {
    // Following a shorter list costs less than sorting it among the hubs.
    constexpr std::size_t kShortList = 64;
    hubs_.clear();
    for (const Entry& path : paths) {
      const bool is_hub = taken_neighbours(path.row).size() > kShortList && path.value <= allowance;
      if (is_hub) {
        hubs_.push_back(path);
      } else {
        follow(path);
      }
    }
    std::ranges::sort(hubs_, {}, [&](const Entry& hub) {
      return hub.value / static_cast<double>(taken_neighbours(hub.row).size());
    });
    double skipped = 0;
    for (const Entry& hub : hubs_) {
      if (skipped + hub.value > allowance) {
        follow(hub);
      } else {
        skipped_weights_[hub.row] = hub.value;
        skipped += hub.value;
      }
    }
    return skipped;
  }

  const SplitGraph& whole_;
  const Graph& graph_;
  std::vector<double> weights_;
  std::optional<SparseProduct> product_;
  std::vector<Node> taken_;
  // For each node, a list in `places_` of its neighbours that have been taken.
  std::vector<List> lists_;
  std::vector<Node> places_;
  // The rest serves one source. `touched_` lists the places that have a sum, and has a spare
  // element for `follow` to write to. `skipped_weights_` is indexed by node.
  std::vector<double> sums_;
  std::vector<Node> touched_{0};
  std::size_t touched_count_ = 0;
  std::vector<Entry> hubs_;
  std::vector<double> skipped_weights_;
};

}  // namespace

// The ranks share their finds after each round. The rounds do not depend on the number of ranks,
// and so neither does the order of any sum.
std::vector<Prediction> top_path_sums(Comm team, const SplitGraph& whole, const PathSum& score,
                                      std::int64_t count, const ProgressReport& report,
                                      HitTally* tally) {
  PathJoin join(whole, score);
  std::vector<Entry> waiting = bounds_of_nodes(whole.training, join.weights(), score.steps);
  Shortlist best(TieRule::for_sums(), count, tally);
  for (std::size_t taken = 0;;) {
    const double least = best.least_to_enter();
    std::erase_if(waiting, [&](const Entry& node) { return node.value <= least; });
    if (waiting.empty()) return std::move(best).finished();

    const auto round_end = waiting.begin() + std::min(waiting.size(), 64 + taken);
    std::ranges::partial_sort(waiting, round_end, {},
                              [](const Entry& node) { return std::pair(-node.value, node.row); });
    const auto at_most = static_cast<double>(taken + waiting.size());
    Shortlist found = best.for_new_pairs();
    team.agree([&] {
      for (const Entry& node : std::span(waiting.begin(), round_end)) {
        if (taken++ % team.size() == team.rank()) join.offer_pairs(node.row, least, found);
        join.take(node.row);
        if (report && taken % 256 == 0) report(taken / at_most);
      }
    });
    best.absorb(team, std::move(found));
    waiting.erase(waiting.begin(), round_end);
  }
}

}  // namespace qlp
