#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/marked_rows.h"
#include "walk/chebyshev/deflation.h"
#include "walk/chebyshev/series_table.h"
#include "walk/engine.h"

namespace qlp {

/// Column sums, or the walks of probes, at many times from one recurrence, without forming any
/// column.
///
/// The vectors uₖ do not depend on t, so only their diagonal, edge and held-out elements are
/// recorded, and the series is summed for those alone. A column's total follows from
/// cos² = (1 + cos 2At) / 2, whose moments cost no further steps (Weiße et al., Rev. Mod. Phys. 78,
/// 2006):
///
///     ⟨u₀, T₂ₖ u₀⟩ = 2 ⟨uₖ, uₖ⟩ - ⟨u₀, u₀⟩,    ⟨u₀, T₂ₖ₋₁ u₀⟩ = 2 ⟨uₖ, uₖ₋₁⟩ - ⟨u₁, u₀⟩.
///
/// The good sum is the total less the diagonal and the edges, so its error is absolute, not
/// relative.
class MomentWalk {
 public:
  /// Terms that are recorded before they are summed: enough for an efficient matrix product, and
  /// few enough to bound a hub's memory.
  static constexpr std::size_t kTermsPerProduct = 64;

  /// `recurrence` must outlive this object. It multiplies all rows if `spectrum` has any pairs.
  MomentWalk(Recurrence& recurrence, const Spectrum& spectrum, std::span<const double> times,
             double tolerance);

  /// Collective: the sums of up to `kBlockWidth` columns, or nothing if the recurrence shows that
  /// the spectrum's interval misses an eigenvalue.
  std::optional<ColumnSumTable> column_sums(std::span<const Node> sources,
                                            std::span<const MarkedRows> marked);

  /// Collective: the same for probes, on a recurrence of all rows.
  std::optional<ProbeAmplitudes> walk_probes(const ProbeBlock& block);

 private:
  struct MarkedSums {
    std::vector<double> useless;
    std::vector<double> held_out;
  };

  std::size_t steps() const;
  void list_entries(std::span<const MarkedRows> marked);
  std::vector<std::uint32_t> list_entries(const ProbeBlock& block);
  // Each of `entries_` stands for `kWidth` adjacent elements.
  template <std::size_t kWidth>
  bool run(std::size_t terms_per_product);
  double* next_term();
  template <std::size_t kWidth>
  void record_current();
  void sum_recorded();
  double sum_of_squares(std::size_t column, std::size_t time, Parity parity) const;
  MarkedSums marked_sums(std::span<const MarkedRows> marked) const;

  Comm comm_;
  std::size_t times_;
  Recurrence& recurrence_;
  Deflation deflation_;
  SeriesTable amplitude_table_;
  SeriesTable doubled_table_;

  std::vector<std::size_t> entries_;  // places in the block
  std::vector<double> recorded_;      // [term][entry], for the terms not yet summed
  std::size_t term_length_ = 0;
  std::size_t terms_per_product_ = 0;
  std::size_t terms_recorded_ = 0;
  std::size_t terms_summed_ = 0;
  std::vector<double> amplitudes_;  // [entry][time][parity]
  std::vector<double> doubled_;     // [column][time]
};

}  // namespace qlp
