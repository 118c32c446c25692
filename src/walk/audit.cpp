#include "walk/audit.h"

#include "support/error.h"
#include "support/random.h"
#include "walk/adjacency_matrix.h"
#include "walk/chebyshev/kernels.h"

namespace qlp {
namespace {

// A block of columns that starts with the audited ones. Nodes are drawn in proportion to their
// degree, so that an isolated one cannot make the audit trivial.
std::vector<Node> audit_block(const Graph& graph, Node first_round) {
  const std::vector<std::int32_t> degrees = graph.degrees();
  std::vector<Node> sources;
  for (std::size_t round = first_round; sources.size() < kBlockWidth; ++round) {
    Node node = 0;
    if (round == 0 || graph.edge_count() == 0) {
      node = static_cast<Node>(std::ranges::max_element(degrees) - degrees.begin());
    } else {
      auto end = static_cast<std::int64_t>(
          Random(digest_of("audit"), round).below(2 * graph.edge_count()));
      while ((end -= degrees[node]) >= 0) ++node;
    }
    sources.push_back(node);
  }
  return sources;
}

}  // namespace

double audit(Engine& chebyshev, const Split& split, std::span<const double> times, double tolerance,
             NodeRange rounds) {
  const std::vector<Node> block = audit_block(split.training, rounds.begin);
  const ColumnSumTable fast = chebyshev.column_sums(block, times, split.held_out);

  const std::array<std::size_t, 3> checked{0, times.size() / 2, times.size() - 1};
  const std::array checked_times{times[checked[0]], times[checked[1]], times[checked[2]]};
  const auto sources = std::span(block).first(rounds.size());
  ColumnSumTable expected(sources.size(), checked.size());
  for (std::size_t s = 0; s < sources.size(); ++s) {
    for (std::size_t k = 0; k < checked.size(); ++k) {
      for (const Parity parity : kParities)
        expected.at(s, k, parity) = fast.at(s, checked[k], parity);
    }
  }
  const ColumnSumTable found = make_engine(split.training, {"krylov", tolerance})
                                   ->column_sums(sources, checked_times, split.held_out);

  // Rounding adds up over the length of the walk, whatever the tolerance.
  const double limit = std::max(
      {100 * tolerance, 1e-10, 1e-15 * spectral_radius_bound(split.training) * times.back()});
  const double error = largest_difference(expected, found);
  if (!(error <= limit)) {
    throw Error(
        "audit failed: the Chebyshev engine and SLEPc MFN differ by {:.1e}, more than {:.0e}",
        error, limit);
  }
  return error;
}

}  // namespace qlp
