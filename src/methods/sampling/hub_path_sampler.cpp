// The sampler hub3 first finds a hub by a short walk, and then takes walks of three steps from it.
// It counts every path of three steps through the edges that those walks have shown, and not only
// the paths that were walked. That costs no further query.

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "methods/sampling/local_walks.h"
#include "support/lists.h"

namespace qlp {
namespace {

class HubPaths {
 public:
  static constexpr const char* kName = "hub";
  static constexpr bool kUsesWeights = false;

  void suggest_pairs(LocalWalks& walks, int steps, std::int64_t count) {
    const Node start = walks.uniform_node();
    if (walks.oracle().degree(start) == 0) return;
    const Node hub = hub_near(walks, start);
    seen_.clear();
    for (std::int64_t walk = 0; walk < count; ++walk) {
      Node node = hub;
      for (int step = 0; step < steps; ++step) {
        const Node next = walks.step_from(node);
        seen_.push_back(lower_first({node, next}));
        node = next;
      }
    }
    sort_distinct(seen_);
    count_paths(hub, steps, walks.oracle().node_count());
    for (const auto [a, b] : seen_) {
      for (const Node end : {a, b}) {
        if (paths_[end] > 0) walks.suggest({hub, end}, std::exchange(paths_[end], 0));
      }
    }
  }

 private:
  static constexpr int kStepsToFindHub = 8;

  // The first node of the highest degree on a walk from `node`.
  static Node hub_near(LocalWalks& walks, Node node) {
    Node hub = node;
    for (int step = 0; step < kStepsToFindHub; ++step) {
      node = walks.step_from(node);
      if (walks.oracle().degree(node) > walks.oracle().degree(hub)) hub = node;
    }
    return hub;
  }

  void count_paths(Node hub, int steps, Node nodes) {
    paths_.resize(nodes);
    longer_paths_.resize(nodes);
    paths_[hub] = 1;
    for (int step = 0; step < steps; ++step) {
      for (const auto [a, b] : seen_) {
        longer_paths_[a] += paths_[b];
        longer_paths_[b] += paths_[a];
      }
      for (const auto [a, b] : seen_) paths_[a] = paths_[b] = 0;
      paths_.swap(longer_paths_);
    }
  }

  std::vector<Edge> seen_;
  // Both have a count for each node, and are all 0 between attempts.
  std::vector<std::int64_t> paths_;
  std::vector<std::int64_t> longer_paths_;
};

}  // namespace

ClassicalSampler hub3_sampler() {
  return walking_sampler<HubPaths, 3>(11);
}

}  // namespace qlp
