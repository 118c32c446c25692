#pragma once

#include <functional>
#include <span>
#include <vector>

#include "graph/marked_rows.h"
#include "walk/chebyshev/product/recurrence.h"
#include "walk/engine.h"

namespace qlp {

/// Whole columns of cos(At) and sin(At): the Chebyshev series (see `ChebyshevEngine`), summed as
/// the recurrence runs, for several times at once.
///
/// The interval is centred on 0, so cos takes the even terms and sin the odd ones. Nothing then
/// cancels: small entries keep their relative accuracy, and structural zeros stay exact. For that
/// reason too, a source that shares its row with twins has f(μ) left out of that row's sum.
class ColumnWalk {
 public:
  /// `recurrence` must outlive this object. `radius` should bound |λ|; where it turns out not to, a
  /// certain bound takes over.
  ColumnWalk(Recurrence& recurrence, double radius, double tolerance);

  /// Times that share a recurrence each need two blocks of so many `rows`. To bound that memory,
  /// the recurrence is run again after this many times.
  static std::size_t times_per_pass(double rows);

  /// As `Engine::walk`.
  void walk(std::span<const Node> sources, std::span<const double> times,
            const Engine::Visitor& visit);

  /// Collective: the sums of up to `kBlockWidth` columns. The good entries are added up, not found
  /// by subtraction, so their sum keeps its relative accuracy however small it is.
  ColumnSumTable column_sums(std::span<const Node> sources, std::span<const MarkedRows> marked,
                             std::span<const double> times);

 private:
  // Calls `use` for each time, once `sums_` has its two blocks from place `slot` on.
  void for_each_time(std::span<const Node> sources, std::span<const double> times,
                     const std::function<void(std::size_t time, std::size_t slot)>& use);
  bool sum_series(std::span<const Node> sources, std::span<const double> times, double radius);
  void transpose_sums(std::size_t slot, std::span<const Node> sources, double t);
  double kept_by_source(Node source, double t, Parity parity) const;

  const Graph& graph_;
  double radius_;
  double tolerance_;
  Recurrence& recurrence_;
  std::vector<Block> sums_;      // [time][parity]
  std::vector<double> columns_;  // [parity][column][row]
};

}  // namespace qlp
