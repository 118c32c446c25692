// The sampler hub2 joins its walks of two steps into one long walk, which soon finds the hubs. Of
// the nodes that it has passed, it takes the useful pair with the greatest product of degrees, as
// the score of preferential attachment would.

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <queue>
#include <tuple>
#include <vector>

#include "methods/sampling/local_walks.h"
#include "support/lists.h"

namespace qlp {
namespace {

class HubPairs {
 public:
  static constexpr const char* kName = "hub";
  static constexpr bool kUsesWeights = false;

  void suggest_pairs(LocalWalks& walks, int steps, std::int64_t count) {
    passed_.assign(1, walks.uniform_node());
    if (walks.oracle().degree(passed_.front()) == 0) return;
    for (std::int64_t step = 0; step < steps * count; ++step)
      passed_.push_back(walks.step_from(passed_.back()));
    sort_distinct(passed_);
    ranked_.clear();
    for (const Node node : passed_)
      ranked_.push_back({walks.oracle().degree(node), walks.tie_breaker(), node});
    std::ranges::sort(ranked_, std::greater());
    suggest_first_useful_pair(walks);
  }

 private:
  struct RankedNode {
    std::int64_t degree;
    std::uint64_t tie_breaker;
    Node node;
    std::strong_ordering operator<=>(const RankedNode&) const = default;
  };

  // Goes through the pairs by falling product of degrees. The queue holds each node's best untried
  // partner.
  void suggest_first_useful_pair(LocalWalks& walks) const {
    std::priority_queue<std::tuple<std::int64_t, std::size_t, std::size_t>> queue;
    const auto enqueue = [&](std::size_t i, std::size_t j) {
      if (j < ranked_.size()) queue.emplace(ranked_[i].degree * ranked_[j].degree, i, j);
    };
    enqueue(0, 1);
    while (!queue.empty()) {
      const auto [product, i, j] = queue.top();
      queue.pop();
      if (!walks.oracle().adjacent(ranked_[i].node, ranked_[j].node)) {
        walks.suggest({ranked_[i].node, ranked_[j].node}, product);
        return;
      }
      enqueue(i, j + 1);
      if (j == i + 1) enqueue(j, j + 1);
    }
  }

  std::vector<Node> passed_;
  std::vector<RankedNode> ranked_;
};

}  // namespace

ClassicalSampler hub2_sampler() {
  return walking_sampler<HubPairs, 2>(10);
}

}  // namespace qlp
