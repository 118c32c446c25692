#include "walk/chebyshev/columns/column_series.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/lists.h"
#include "walk/chebyshev/deflation/regrowth.h"

namespace qlp {

// The diagonal entry of a source that has twins. Their eigenvalue μ maps to x in [-1, 1].
struct ColumnSeries::TwinnedSource {
  std::size_t place;
  double eigenvalue;
  double x;
  // The element of u₀ at that place.
  double amount;
  // The series of uₖ - amount Tₖ(x) at that place, for each function.
  std::vector<double> sums;
  // Tₖ(x) and Tₖ₋₁(x), times the amount.
  double current = amount;
  double previous = amount * x;
};

// Regrown eigenvectors end up in the sums, but `add_eigenpairs` overwrites those components with
// exact values. So they may grow as far as if they were corrected.
Deflation ColumnSeries::deflation_for(const Recurrence& recurrence, const Spectrum& spectrum,
                                      double longest_time, std::size_t functions) {
  return {recurrence, spectrum, longest_time, Regrowth::kGrowthIfCorrected, functions};
}

ColumnSeries::ColumnSeries(Recurrence& recurrence, Deflation deflation, const Expander& expand)
    : recurrence_(recurrence),
      deflation_(std::move(deflation)),
      functions_(expand(deflation_.interval())) {
  for (const Expansion& function : functions_)
    steps_ = std::max(steps_, function.weights.size() - 1);
}

double ColumnSeries::weight(std::size_t output, std::size_t k) const {
  const std::vector<double>& weights = functions_[output].weights;
  return k < weights.size() ? weights[k] : 0;
}

// A step has both uₖ₋₂ and uₖ in registers, and can add both to a sum. So only steps 2, 3, 6, 7 and
// so on, and the last two, touch the sums. An even or odd function skips half of those steps too.
std::vector<SeriesTerms> ColumnSeries::terms_of_step(std::size_t k, std::span<Block> sums) const {
  const bool adds_both = k % 4 >= 2;
  std::vector<SeriesTerms> terms;
  if (!adds_both && k + 2 <= steps_) return terms;
  for (std::size_t output = 0; output < sums.size(); ++output) {
    const double of_new = weight(output, k);
    const double of_old = adds_both ? weight(output, k - 2) : 0;
    if (of_new != 0 || of_old != 0) terms.push_back({sums[output].data(), of_new, of_old});
  }
  return terms;
}

std::vector<ColumnSeries::TwinnedSource> ColumnSeries::twinned_among(
    const SparseColumns& starts) const {
  std::vector<std::size_t> places;
  recurrence_.for_each_own_entry(starts, [&](std::size_t column, Node row, double /*value*/) {
    const std::size_t position = recurrence_.position(row);
    if (recurrence_.twins_at(position).count > 1) places.push_back(position * kBlockWidth + column);
  });
  sort_distinct(places);
  std::vector<TwinnedSource> twinned;
  for (const std::size_t place : places) {
    const double eigenvalue = recurrence_.twins_at(place / kBlockWidth).eigenvalue();
    twinned.push_back({place, eigenvalue, (eigenvalue - centre()) / deflation_.interval().radius(),
                       recurrence_.current()[place], std::vector<double>(functions_.size())});
  }
  return twinned;
}

void ColumnSeries::add_eigenpairs(std::span<const double> at_start, std::span<Block> sums) const {
  const std::span<const double> eigenvalues = deflation_.eigenvalues();
  std::vector<double> amounts(at_start.size());
  for (std::size_t output = 0; output < sums.size(); ++output) {
    for (std::size_t eigenpair = 0; eigenpair < eigenvalues.size(); ++eigenpair) {
      const double value = functions_[output].at(eigenvalues[eigenpair]);
      for (std::size_t i = eigenpair * kBlockWidth; i < (eigenpair + 1) * kBlockWidth; ++i)
        amounts[i] = value * at_start[i];
    }
    deflation_.put_into(sums[output].data(), amounts);
  }
}

bool ColumnSeries::sum(const SparseColumns& starts, std::span<Block> sums) {
  recurrence_.start_from(starts, deflation_.interval(), steps_);
  for (Block& sum : sums) sum.clear(recurrence_.rows());
  std::vector<TwinnedSource> twinned = twinned_among(starts);
  const std::vector<double> at_start = deflation_.remove_from(recurrence_.current());

  Regrowth regrowth(deflation_, recurrence_, {}, steps_);
  for (std::size_t k = 0; k <= steps_; ++k) {
    if (k > 0) {
      recurrence_.step(terms_of_step(k, sums));
      regrowth.after_step(k);
    }
    for (TwinnedSource& one : twinned) {
      const double term = recurrence_.current()[one.place] - one.current;
      for (std::size_t output = 0; output < sums.size(); ++output)
        one.sums[output] += weight(output, k) * term;
      one.previous = std::exchange(one.current, 2 * one.x * one.current - one.previous);
    }
  }
  // A vector that diverges keeps growing, so it is enough to check the last step.
  std::vector<double> dots(recurrence_.dots().begin(), recurrence_.dots().end());
  recurrence_.graph().comm().sum_each(dots);
  if (!Recurrence::stayed_bounded(dots)) return false;

  add_eigenpairs(at_start, sums);
  // The separate series of a twinned source lacks the deflated eigenpairs. If there are any, small
  // entries have lost their digits anyway, and f(μ) is simply subtracted.
  for (const TwinnedSource& one : twinned) {
    for (std::size_t output = 0; output < sums.size(); ++output) {
      double& sum = sums[output].data()[one.place];
      sum = at_start.empty() ? one.sums[output]
                             : sum - one.amount * functions_[output].at(one.eigenvalue);
    }
  }
  return true;
}

// An odd number of cache lines keeps the columns from competing for the same places in the cache.
TransposedColumns::TransposedColumns(const Recurrence& recurrence)
    : recurrence_(recurrence),
      stride_(((recurrence.graph().rows().size() / Transposition::kTile + 1) | 1) *
              Transposition::kTile),
      columns_{Block(stride_), Block(stride_)} {}

void TransposedColumns::fill(const Block& a, const Block& b, double angle,
                             const SparseColumns& starts,
                             const std::function<std::array<double, 2>(double)>& left_out) {
  const RowLayout& layout = recurrence_.layout();
  recurrence_.kernels().transpose({.positions = layout.positions,
                                   .forms = layout.forms.empty() ? nullptr : layout.forms.data(),
                                   .a = a.data(),
                                   .b = b.data(),
                                   .cosine = std::cos(angle),
                                   .sine = std::sin(angle),
                                   .first = columns_[0].data(),
                                   .second = columns_[1].data(),
                                   .stride = stride_});
  recurrence_.for_each_own_entry(starts, [&](std::size_t column, Node row, double amount) {
    const TwinRow twins = recurrence_.twins_at(recurrence_.position(row));
    if (twins.count == 1) return;
    const std::array<double, 2> values = left_out(twins.eigenvalue());
    for (const int which : {0, 1})
      columns_[which].data()[column * stride_ + row] += amount * values[which];
  });
}

}  // namespace qlp
