#include "walk/chebyshev/moment_walk.h"

#include <algorithm>
#include <array>
#include <utility>

namespace qlp {
namespace {

std::vector<double> doubled(std::span<const double> times) {
  std::vector<double> result(times.begin(), times.end());
  for (double& t : result) t *= 2;
  return result;
}

}  // namespace

MomentWalk::MomentWalk(const Graph& graph, const Spectrum& spectrum, std::span<const double> times,
                       double tolerance)
    : comm_(graph.comm()),
      times_(times.size()),
      recurrence_(graph),
      deflation_(graph, recurrence_, spectrum, times.back(), tolerance),
      amplitude_table_(deflation_.eigenvalues(), deflation_.interval(), times, tolerance,
                       SeriesTable::kCosineAndSine),
      // These terms are free, so take them down to rounding level.
      doubled_table_(deflation_.eigenvalues(), deflation_.interval(), doubled(times),
                     tolerance / 1000, SeriesTable::kCosine) {}

void MomentWalk::list_entries(std::span<const MarkedRows> marked) {
  entries_.clear();
  for (std::size_t column = 0; column < marked.size(); ++column) {
    for (const auto* rows : {&marked[column].useless, &marked[column].held_out}) {
      for (const Node row : *rows)
        entries_.push_back(recurrence_.position(row) * kBlockWidth + column);
    }
  }
  recorded_.resize(kTermsPerProduct * entries_.size());
  terms_recorded_ = terms_summed_ = 0;
}

template <typename ValueAt>
void MomentWalk::record(ValueAt value_at) {
  if (terms_recorded_ == kTermsPerProduct) sum_recorded();
  std::ranges::transform(entries_, recorded_.data() + terms_recorded_++ * entries_.size(),
                         value_at);
}

void MomentWalk::sum_recorded() {
  amplitude_table_.apply(terms_summed_,
                         std::span(recorded_).first(terms_recorded_ * entries_.size()),
                         entries_.size(), amplitudes_);
  terms_summed_ += std::exchange(terms_recorded_, 0);
}

// Collective: sums of squared amplitudes, for each column, time and parity.
MomentWalk::MarkedSums MomentWalk::marked_sums(std::span<const MarkedRows> marked) const {
  const std::size_t outputs = 2 * times_;
  const double* amplitude = amplitudes_.data();
  const auto add_squares = [&](std::size_t entries, double* sums) {
    for (std::size_t entry = 0; entry < entries; ++entry, amplitude += outputs) {
      for (std::size_t output = 0; output < outputs; ++output)
        sums[output] += amplitude[output] * amplitude[output];
    }
  };
  const std::vector<double> zeros(marked.size() * outputs);
  MarkedSums sums{zeros, zeros};
  for (std::size_t column = 0; column < marked.size(); ++column) {
    add_squares(marked[column].useless.size(), &sums.useless[column * outputs]);
    add_squares(marked[column].held_out.size(), &sums.held_out[column * outputs]);
  }
  comm_.sum_each(sums.useless);
  comm_.sum_each(sums.held_out);
  return sums;
}

std::optional<ColumnSumTable> MomentWalk::column_sums(std::span<const Node> sources,
                                                      std::span<const MarkedRows> marked) {
  const std::size_t pairs = deflation_.eigenvalues().size();
  const std::size_t steps =
      std::max(amplitude_table_.terms() - pairs - 1, (doubled_table_.terms() - pairs) / 2);
  list_entries(marked);
  recurrence_.start(sources, deflation_.interval());

  // Terms of the diagonal at doubled times, as [term][column]. The zeroth moment is what the
  // pairs leave of a unit vector.
  std::vector<double> diagonal = deflation_.remove_from_start(recurrence_);
  diagonal.resize(pairs * kBlockWidth);
  std::array<double, kBlockWidth> zeroth{};
  zeroth.fill(1);
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    double* at_source = &diagonal[pair * kBlockWidth];
    record([&](std::size_t at) {
      return deflation_.element(pair, at / kBlockWidth) * at_source[at % kBlockWidth];
    });
    for (std::size_t column = 0; column < kBlockWidth; ++column) {
      at_source[column] *= at_source[column];
      zeroth[column] -= at_source[column];
    }
  }
  diagonal.insert(diagonal.end(), zeroth.begin(), zeroth.end());

  std::vector<double> dots;
  const auto current_element = [&](std::size_t at) { return recurrence_.current()[at]; };
  record(current_element);
  for (std::size_t k = 1; k <= steps; ++k) {
    recurrence_.step();
    dots.insert(dots.end(), recurrence_.dots().begin(), recurrence_.dots().end());
    deflation_.suppress_regrowth(recurrence_, k);
    record(current_element);
  }
  sum_recorded();
  comm_.sum_each(dots);
  if (!Recurrence::stayed_bounded(dots)) return std::nullopt;

  for (std::size_t step = 0; step < steps; ++step) {
    const double* norms = &dots[2 * step * kBlockWidth];
    const double* overlaps = norms + kBlockWidth;
    for (std::size_t c = 0; c < kBlockWidth; ++c)
      diagonal.push_back(2 * overlaps[c] - dots[kBlockWidth + c]);
    for (std::size_t c = 0; c < kBlockWidth; ++c) diagonal.push_back(2 * norms[c] - zeroth[c]);
  }
  doubled_table_.apply(0, diagonal, kBlockWidth, doubled_);

  const MarkedSums sums = marked_sums(marked);
  ColumnSumTable table(sources.size(), times_);
  for (std::size_t column = 0; column < sources.size(); ++column) {
    for (std::size_t time = 0; time < times_; ++time) {
      const double cosine = doubled_[column * times_ + time];
      for (const Parity parity : kParities) {
        const std::size_t at = (column * times_ + time) * 2 + parity;
        const double total = (parity == kEven ? 1 + cosine : 1 - cosine) / 2;
        table.at(column, time, parity) = {total, total - sums.useless[at], sums.held_out[at]};
      }
    }
  }
  return table;
}

}  // namespace qlp
