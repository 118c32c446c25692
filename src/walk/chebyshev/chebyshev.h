#pragma once

#include <memory>
#include <optional>

#include "walk/chebyshev/subgraphs.h"
#include "walk/engine.h"

namespace qlp {

class ColumnWalk;

/// The fast engine: a Chebyshev series (Tal-Ezer and Kosloff, 1984) on blocks of columns. It spans
/// the same Krylov space as Arnoldi does, but with coefficients known in advance, so one recurrence
/// serves every time and both parities.
///
/// Column sums come from `MomentWalk`, a subgraph of the graph at a time. Where its subtraction
/// leaves too few digits of the good sum, as at small t, those times are summed again from
/// `ColumnWalk`.
class ChebyshevEngine : public Engine {
 public:
  ChebyshevEngine(const Graph& graph, EngineSettings settings);
  ~ChebyshevEngine() override;

  void walk(std::span<const Node> sources, std::span<const double> times,
            const Visitor& visit) override;
  ColumnSumTable column_sums(std::span<const Node> sources, std::span<const double> times,
                             const Graph& held_out) override;

 private:
  class SubgraphWalk;
  SubgraphWalk& subgraph_walk(std::size_t index);
  ColumnSumTable sums_from_moments(std::span<const Node> sources, std::span<const double> times,
                                   const Graph& held_out);

  EngineSettings settings_;
  // All of these are made on first use. A graph divided among ranks is a single subgraph.
  std::optional<Subgraphs> subgraphs_;
  std::vector<std::unique_ptr<SubgraphWalk>> subgraph_walks_;
  std::unique_ptr<ColumnWalk> column_walk_;
};

}  // namespace qlp
