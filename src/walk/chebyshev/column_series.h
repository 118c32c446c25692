#pragma once

#include <span>
#include <vector>

#include "walk/chebyshev/deflation.h"

namespace qlp {

/// The Chebyshev series (see `ChebyshevEngine`) on whole blocks, summed as the recurrence runs, for
/// several times at once. With c the centre of the interval,
///
///     cos((A - c) t) takes the even terms, and sin((A - c) t) the odd ones.
///
/// If c is 0 and no eigenpair is taken out, nothing cancels: small entries keep their relative
/// accuracy, and structural zeros stay exact. For that reason too, a source that shares its row
/// with twins has the function's value at their eigenvalue left out of that row's sum.
class ColumnSeries {
 public:
  /// `recurrence` must outlive this object. It multiplies all rows if `spectrum` has any pairs.
  ColumnSeries(Recurrence& recurrence, const Spectrum& spectrum, std::span<const double> times,
               double tolerance);

  std::span<const double> times() const { return times_; }
  double centre() const { return deflation_.interval().centre(); }

  /// Collective: writes a block for each time and parity. False if the interval proves too narrow.
  bool sum(std::span<const Node> sources, std::span<Block> sums);

 private:
  struct TwinnedSource;

  double weight(std::size_t time, std::size_t k) const;
  double shifted_function(std::size_t output, double eigenvalue) const;
  std::vector<SeriesTerms> terms_of_step(std::size_t k, std::span<Block> sums) const;
  std::vector<TwinnedSource> twinned_among(std::span<const Node> sources) const;
  void add_pairs(std::span<const double> at_start, std::span<Block> sums) const;

  Recurrence& recurrence_;
  std::vector<double> times_;
  Deflation deflation_;
  std::vector<std::vector<double>> weights_;  // [time][term]
  // u₀ and u₁ are added to their sums by the steps to u₂ and u₃.
  std::size_t steps_ = 3;
};

}  // namespace qlp
