#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "walk/chebyshev/recurrence.h"
#include "walk/chebyshev/spectrum.h"

namespace qlp {

/// Keeps the outlying eigenpairs of A out of the recurrence, to be added back exactly.
///
/// The series has about rt terms, and hubs put a few eigenvalues far from the others. Without
/// them r can be several times smaller. But outside [-1, 1] the recurrence multiplies whatever
/// rounding leaves of an eigenvector by ρ = |x| + √(x² - 1) a step, so that is removed again before
/// it can reach the tolerance.
class Deflation {
 public:
  /// Takes as many of the spectrum's pairs as make a walk to `longest_time` cheapest.
  Deflation(const Recurrence& recurrence, const Spectrum& spectrum, double longest_time,
            double tolerance);

  /// How many pairs to look for in a graph of this size, when so many columns are wanted.
  static int candidates(Node nodes, std::int64_t edges, Node planned_sources);

  /// Holds the eigenvalues that remain.
  Interval interval() const { return interval_; }
  std::span<const double> eigenvalues() const { return eigenvalues_; }
  /// An eigenvector's element at a position of the block.
  double element(std::size_t pair, std::size_t position) const {
    return panels_[pair / kPanelWidth].vectors[position * kPanelWidth + pair % kPanelWidth];
  }

  /// Collective: takes the pairs out of u₀. Returns ⟨v, u₀⟩ for each pair and then each column.
  std::vector<double> remove_from_start(Recurrence& recurrence) const;
  /// Collective: to be called with each new uₖ.
  void suppress_regrowth(Recurrence& recurrence, std::size_t k) const;

 private:
  struct Panel {
    std::vector<double> vectors;
    std::array<double, kPanelWidth> damping{};
    std::size_t period = 1;
  };
  std::vector<double> overlaps(const Panel& panel, Recurrence& recurrence) const;

  Comm comm_;
  Interval interval_;
  std::vector<double> eigenvalues_;
  std::vector<Panel> panels_;
};

}  // namespace qlp
