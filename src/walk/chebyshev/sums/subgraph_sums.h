#pragma once

#include <optional>
#include <span>
#include <vector>

#include "graph/reductions/stand_ins.h"
#include "walk/chebyshev/columns/column_walk.h"
#include "walk/chebyshev/sums/dense_sums.h"
#include "walk/chebyshev/sums/moment_sums.h"

namespace qlp {

/// How `ColumnSums::good` is found. Subtracting the useless entries from the total is several times
/// faster than adding up whole columns, but keeps few digits of a tiny good sum.
enum class Summing { kBySubtraction, kFromColumns };

/// Column sums on one subgraph. It prepares once what the strategy asks for, and then deals the
/// sources into blocks for `MomentSums`, or hands them all to `DenseSums`.
class SubgraphSums {
 public:
  /// Collective. Works on `subgraph` if there is one, and otherwise on the whole graph, which must
  /// then outlive this object. If given, `known_bounds` must contain every eigenvalue.
  SubgraphSums(const Hamiltonian& whole, std::optional<Graph> subgraph, double tolerance,
               const Strategy& strategy, std::optional<Interval> known_bounds = {});

  /// Collective. `marked` is as from `mark_whole_columns`, but its rows may be in any order.
  ColumnSumTable column_sums(Summing summing, std::span<const Node> sources,
                             std::vector<MarkedRows> marked, std::span<const double> times);

 private:
  bool is_spared_leaf(Node node) const;
  Node stand_in(Node node) const;
  ColumnSumTable sums_from_moments(std::span<const Node> sources, std::vector<MarkedRows> marked,
                                   std::span<const double> times);
  ColumnSumTable sum_block(std::span<const Node> walked,
                           std::span<const MomentSums::Column> columns,
                           std::span<const double> times);
  ColumnSumTable sums_from_columns(std::span<const Node> sources, std::vector<MarkedRows> marked,
                                   std::span<const double> times);

  std::optional<Graph> subgraph_;
  Hamiltonian hamiltonian_;
  double tolerance_;
  Strategy strategy_;
  Spectrum spectrum_;
  std::optional<DenseSums> dense_;
  std::optional<StandIns> stand_ins_;
  std::optional<Recurrence> recurrence_;
  // These are kept from call to call. The first two are made again when the times change.
  std::optional<MomentSums> within_measured_bounds_;
  std::optional<MomentSums> within_certain_bounds_;
  std::optional<ColumnWalk> column_walk_;
};

}  // namespace qlp
