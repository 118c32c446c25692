#pragma once

#include <optional>
#include <span>
#include <vector>

#include "graph/reach.h"
#include "walk/chebyshev/column_walk.h"
#include "walk/chebyshev/moment_walk.h"

namespace qlp {

/// Column sums on one subgraph, a block at a time, and all that is prepared once for its blocks.
///
/// There are two ways to shorten a walk, and they exclude each other, since an eigenvector touches
/// every row. Where walks stay near their sources, only the rows that they have reached are
/// multiplied. Elsewhere the outlying eigenpairs are taken out (see `Deflation`).
class SubgraphWalk {
 public:
  /// Collective. Walks on `subgraph` if there is one, else on `whole`, which must then outlive
  /// this.
  SubgraphWalk(const Graph& whole, std::optional<Graph> subgraph, const EngineSettings& settings);

  /// Whether it pays to multiply only the reached rows, in a walk of so many steps.
  static bool stays_near(const Reach& reach, double steps);

  /// Collective: as `MomentWalk::column_sums`.
  ColumnSumTable sums_from_moments(std::span<const Node> sources,
                                   std::span<const MarkedRows> marked,
                                   std::span<const double> times);
  /// Collective: as `ColumnWalk::column_sums`. Only after `sums_from_moments`.
  ColumnSumTable sums_from_columns(std::span<const Node> sources,
                                   std::span<const MarkedRows> marked,
                                   std::span<const double> times);

 private:
  void prepare_for(std::span<const double> times);

  std::optional<Graph> subgraph_;
  const Graph& graph_;
  EngineSettings settings_;
  std::vector<double> times_;
  Recurrence::Rows rows_ = Recurrence::Rows::kAll;
  Spectrum spectrum_;
  std::optional<Recurrence> recurrence_;
  std::optional<MomentWalk> measured_;
  std::optional<MomentWalk> certain_;
  std::optional<ColumnWalk> column_walk_;
};

}  // namespace qlp
