#include "graph/components.h"

#include <algorithm>
#include <utility>

namespace qlp {
namespace {

// Union-find in which a parent never comes after its child, so a root is its set's first node.
void join_sets(std::vector<Node>& parents, Node a, Node b) {
  // Rem's algorithm: climb from whichever side has the later parent, splicing on the way.
  while (parents[a] != parents[b]) {
    if (parents[a] < parents[b]) std::swap(a, b);
    const Node above = std::exchange(parents[a], parents[b]);
    if (above == a) return;
    a = above;
  }
}

// Up a binomial tree, which leaves the root with the sets of the whole graph.
void merge_sets_to_root(Comm comm, std::vector<Node>& parents) {
  constexpr int kTag = 0;
  const auto count = static_cast<Node>(parents.size());
  // A communicator of its own, so that no other message can match.
  const SubComm own(comm, 0);
  MPI_Comm handle = own.comm().handle();
  for (int step = 1; step < comm.size(); step *= 2) {
    if ((comm.rank() & step) != 0) {
      check_mpi(MPI_Send(parents.data(), count, MPI_INT32_T, comm.rank() - step, kTag, handle));
      return;
    }
    if (comm.rank() + step >= comm.size()) continue;
    std::vector<Node> theirs(count);
    check_mpi(MPI_Recv(theirs.data(), count, MPI_INT32_T, comm.rank() + step, kTag, handle,
                       MPI_STATUS_IGNORE));
    for (Node node = 0; node < count; ++node) join_sets(parents, node, theirs[node]);
  }
}

}  // namespace

std::vector<bool> Components::in_largest() const {
  std::vector<bool> inside(first_node.size());
  for (std::size_t node = 0; node < inside.size(); ++node)
    inside[node] = first_node[node] == largest;
  return inside;
}

Components find_components(const Graph& graph) {
  std::vector<Node> parents = NodeRange{0, graph.node_count()}.values();
  for (Node i = graph.rows().begin; i < graph.rows().end; ++i) {
    for (const Node j : graph.neighbours(i)) {
      if (j < i) join_sets(parents, i, j);
    }
  }
  if (graph.comm().size() > 1) {
    merge_sets_to_root(graph.comm(), parents);
    graph.comm().broadcast(parents);
  }

  Components components;
  std::vector<Node> sizes(parents.size());
  for (Node& parent : parents) {
    parent = parents[parent];
    components.count += sizes[parent]++ == 0;
  }
  if (const auto largest = std::ranges::max_element(sizes); largest != sizes.end()) {
    components.largest = static_cast<Node>(largest - sizes.begin());
    components.largest_size = *largest;
  }
  components.first_node = std::move(parents);
  return components;
}

}  // namespace qlp
