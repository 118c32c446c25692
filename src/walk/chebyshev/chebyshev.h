#pragma once

#include <memory>
#include <optional>

#include "walk/chebyshev/component_groups.h"
#include "walk/engine.h"

namespace qlp {

class ColumnWalk;

/// The fast engine: a Chebyshev series (Tal-Ezer and Kosloff, 1984) on blocks of columns. It spans
/// the same Krylov space as Arnoldi does, but with coefficients known in advance, so one recurrence
/// serves every time and both parities.
///
/// Masses come from `MomentWalk`, a piece of the graph at a time. Where its subtraction leaves too
/// few digits of the good mass, as at small t, those times are summed again from `ColumnWalk`.
class ChebyshevEngine : public Engine {
 public:
  ChebyshevEngine(const Graph& graph, EngineSettings settings);
  ~ChebyshevEngine() override;

  void walk(std::span<const Node> sources, std::span<const double> times,
            const Visitor& visit) override;
  Masses masses(std::span<const Node> sources, std::span<const double> times,
                const Graph& held_out) override;

 private:
  class PieceWalk;
  PieceWalk& piece_walk(std::size_t piece);
  Masses moment_masses(std::span<const Node> sources, std::span<const double> times,
                       const Graph& held_out);

  EngineSettings settings_;
  // All of these are made on first use. A graph divided among ranks is a single piece.
  std::optional<Pieces> pieces_;
  std::vector<std::unique_ptr<PieceWalk>> piece_walks_;
  std::unique_ptr<ColumnWalk> column_walk_;
};

}  // namespace qlp
