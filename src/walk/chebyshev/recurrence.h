#pragma once

#include <petscsf.h>

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "graph/graph.h"
#include "support/petsc.h"
#include "walk/chebyshev/block.h"
#include "walk/chebyshev/series.h"

namespace qlp {

/// Advances a block of vectors uₖ = Tₖ(X) u₀, where X is A with an interval mapped onto [-1, 1].
///
/// It is the three-term recurrence uₖ₊₁ = 2 X uₖ - uₖ₋₁. All columns of a block share one pass over
/// A's indices, and since A's entries are 1, a row's product is additions alone.
///
/// A rank stores its own rows, in an order that suits the kernel, and after them the ghost rows
/// that it reads from other ranks through a PETSc star forest.
class Recurrence {
 public:
  /// Collective.
  explicit Recurrence(const Graph& graph);
  Recurrence(const Recurrence&) = delete;
  Recurrence& operator=(const Recurrence&) = delete;
  ~Recurrence();

  const Kernels& kernels() const { return kernels_; }
  std::size_t rows() const { return degrees_.size(); }
  /// Where the block stores the row at this offset into the rank's rows.
  std::size_t position(Node offset) const { return positions_[offset]; }

  /// Makes u₀ the unit vectors of up to `kBlockWidth` sources. The caller may then adjust it.
  void start(std::span<const Node> sources, Interval spectrum);
  /// Collective: goes from uₖ to uₖ₊₁.
  void step();

  double* current() { return current_.data(); }
  /// Over this rank's rows: each column's ⟨uₖ, uₖ⟩, then each column's ⟨uₖ, uₖ₋₁⟩.
  const std::array<double, 2 * kBlockWidth>& dots() const { return dots_; }

  /// Whether any number of steps' `dots`, summed over the ranks, show no growth. Inside the
  /// interval ‖uₖ‖ ≤ 1, and as long as that roughly holds the series is accurate.
  static bool stayed_bounded(std::span<const double> dots);

 private:
  std::vector<Node> find_ghosts(const Graph& graph) const;
  void connect_ghosts(const Graph& graph, std::span<const Node> ghosts);

  Kernels kernels_;
  NodeRange own_;
  std::vector<Node> positions_;
  std::vector<std::uint32_t> degrees_;
  std::vector<std::uint32_t> columns_;
  petsc::Owned<PetscSF, PetscSFDestroy> ghost_exchange_;
  MPI_Datatype row_type_ = MPI_DATATYPE_NULL;

  Block current_{0};
  Block previous_{0};
  Interval spectrum_;
  bool at_start_ = true;
  std::array<double, 2 * kBlockWidth> dots_{};
};

/// Measured bounds are tight, but an eigensolver can miss an eigenvalue. Certain ones are wide.
enum class SpectralBounds { kMeasured, kCertain };

/// `attempt` runs a recurrence within the given bounds, and says whether it `stayed_bounded`. It is
/// tried with the measured bounds and then with the certain ones. Throws `Error` if both fail.
void retry_if_diverged(const std::function<bool(SpectralBounds)>& attempt);

}  // namespace qlp
