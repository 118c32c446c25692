#include "walk/chebyshev/moment_walk.h"

#include <algorithm>
#include <functional>

#include "walk/chebyshev/regrowth.h"

namespace qlp {

MomentWalk::MomentWalk(Recurrence& recurrence, const Spectrum& spectrum,
                       std::span<const double> times, double tolerance, Entries entries)
    : recurrence_(recurrence),
      times_(times.begin(), times.end()),
      tolerance_(tolerance),
      corrects_(entries == Entries::kFew),
      deflation_(
          recurrence, spectrum, times.back(),
          corrects_ ? Regrowth::kGrowthIfCorrected : Regrowth::growth_if_ignored(tolerance)) {
  const auto terms = [&](double t, double accuracy) {
    return exponential_series(deflation_.interval(), t, accuracy).size();
  };
  for (const double t : times)
    steps_ =
        std::max({steps_, terms(t, tolerance) - 1, terms(2 * t, tolerance * kDoubledShare) / 2});
}

SeriesTable MomentWalk::amplitude_table(int divisions) const {
  return {deflation_.eigenvalues(),
          deflation_.interval(),
          times_,
          tolerance_,
          SeriesTable::kCosineAndSine,
          divisions};
}

SeriesTable MomentWalk::doubled_table(int divisions) const {
  std::vector<double> doubled = times_;
  for (double& t : doubled) t *= 2;
  return {deflation_.eigenvalues(),   deflation_.interval(), doubled,
          tolerance_ * kDoubledShare, SeriesTable::kCosine,  divisions};
}

std::optional<std::vector<double>> MomentWalk::run(std::span<RecordedEntries> entries,
                                                   std::size_t stretch, std::vector<double> norms) {
  std::vector<double> terms = deflation_.remove_from_start(recurrence_);
  for (RecordedEntries& some : entries) some.add_pairs(deflation_, terms);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    terms[i] *= terms[i];
    norms[i % kBlockWidth] -= terms[i];
  }
  terms.insert(terms.end(), norms.begin(), norms.end());

  Regrowth regrowth(deflation_, recurrence_, entries.first(corrects_ ? entries.size() : 0), steps_);
  std::vector<double> dots;
  for (std::size_t k = 0; k <= steps_; ++k) {
    if (k > 0) {
      recurrence_.step();
      dots.insert(dots.end(), recurrence_.dots().begin(), recurrence_.dots().end());
    }
    for (RecordedEntries& some : entries) some.record(recurrence_.current());
    if (k > 0) regrowth.after_step(k);
    if ((k + 1) % stretch != 0 && k < steps_) continue;
    regrowth.catch_up(k);
    for (RecordedEntries& some : entries) some.sum_recorded();
  }
  recurrence_.graph().comm().sum_each(dots);
  if (!Recurrence::stayed_bounded(dots)) return std::nullopt;

  std::ranges::transform(dots, regrowth.in_dots(), dots.begin(), std::minus<>());
  for (std::size_t step = 0; step < steps_; ++step) {
    const double* squares = &dots[2 * step * kBlockWidth];
    const double* overlaps = squares + kBlockWidth;
    for (std::size_t c = 0; c < kBlockWidth; ++c)
      terms.push_back(2 * overlaps[c] - dots[kBlockWidth + c]);
    for (std::size_t c = 0; c < kBlockWidth; ++c) terms.push_back(2 * squares[c] - norms[c]);
  }
  return terms;
}

}  // namespace qlp
