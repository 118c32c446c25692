#include "methods/ranking/source_sample.h"

#include <algorithm>
#include <functional>

#include "support/math/random.h"

namespace qlp {

SourceSample::Shape::Shape(Node count)
    : replicates(std::clamp(count / 16, 16, 32)), strata((count + replicates - 1) / replicates) {}

SourceSample::SourceSample(const Graph& graph, Node count, Digest key) : shape_(count) {
  const std::vector<std::int32_t> degrees = graph.degrees();
  const Node nodes = graph.node_count();
  std::vector<Node> order = NodeRange{0, nodes}.values();
  std::ranges::stable_sort(order, std::greater(), [&](Node node) { return degrees[node]; });

  // A node's mass is its degree plus the mean degree, and the strata have about equal masses. So
  // the draws follow the edges and the nodes in equal parts.
  const std::int64_t mean_degree = 2 * graph.edge_count() / nodes + 1;
  std::int64_t mass_left = 2 * graph.edge_count() + mean_degree * nodes;
  for (Node next = 0, strata_left = shape_.strata; strata_left > 0; --strata_left) {
    const std::int64_t mass_after = mass_left - mass_left / strata_left;
    const Node first = next;
    do {
      mass_left -= degrees[order[next++]] + mean_degree;
    } while (mass_left > mass_after && nodes - next >= strata_left);
    sizes_.push_back(next - first);
  }

  for (int replicate = 0; replicate < shape_.replicates; ++replicate) {
    Random random(key, replicate);
    Node first = 0;
    for (const Node size : sizes_) {
      nodes_.push_back(order[first + random.below(size)]);
      first += size;
    }
  }
}

}  // namespace qlp
