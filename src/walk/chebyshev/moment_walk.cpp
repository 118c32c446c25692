#include "walk/chebyshev/moment_walk.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

namespace qlp {
namespace {

std::vector<double> doubled(std::span<const double> times) {
  std::vector<double> result(times.begin(), times.end());
  for (double& t : result) t *= 2;
  return result;
}

}  // namespace

MomentWalk::MomentWalk(Recurrence& recurrence, const Spectrum& spectrum,
                       std::span<const double> times, double tolerance)
    : comm_(recurrence.graph().comm()),
      times_(times.size()),
      recurrence_(recurrence),
      deflation_(recurrence, spectrum, times.back(), tolerance),
      amplitude_table_(deflation_.eigenvalues(), deflation_.interval(), times, tolerance,
                       SeriesTable::kCosineAndSine),
      // These terms are free, so take them down to rounding level.
      doubled_table_(deflation_.eigenvalues(), deflation_.interval(), doubled(times),
                     tolerance / 1000, SeriesTable::kCosine) {}

std::size_t MomentWalk::steps() const {
  const std::size_t pairs = deflation_.eigenvalues().size();
  return std::max(amplitude_table_.terms() - pairs - 1, (doubled_table_.terms() - pairs) / 2);
}

void MomentWalk::list_entries(std::span<const MarkedRows> marked) {
  entries_.clear();
  for (std::size_t column = 0; column < marked.size(); ++column) {
    for (const auto* rows : {&marked[column].useless, &marked[column].held_out}) {
      for (const Node row : *rows)
        entries_.push_back(recurrence_.position(row) * kBlockWidth + column);
    }
  }
}

// In the order of the block, so that recording reads it straight through. Returns each row's first.
std::vector<std::uint32_t> MomentWalk::list_entries(const ProbeBlock& block) {
  const auto rows = static_cast<Node>(recurrence_.rows());
  std::vector<Node> row_at(rows);
  for (Node row = 0; row < rows; ++row) row_at[recurrence_.position(row)] = row;
  std::vector<std::uint32_t> first_mark(rows);
  entries_.clear();
  entries_.reserve(block.mark_count());
  for (Node position = 0; position < rows; ++position) {
    first_mark[row_at[position]] = entries_.size();
    for (unsigned marks = block.marks(row_at[position]); marks != 0; marks &= marks - 1)
      entries_.push_back(position * kBlockWidth + std::countr_zero(marks) * ProbeBlock::kSignSets);
  }
  return first_mark;
}

// Where to write the entries' next term.
double* MomentWalk::next_term() {
  if (terms_recorded_ == terms_per_product_) sum_recorded();
  return recorded_.data() + terms_recorded_++ * term_length_;
}

template <std::size_t kWidth>
void MomentWalk::record_current() {
  double* term = next_term();
  const double* block = recurrence_.current();
  for (const std::size_t entry : entries_) {
    std::memcpy(term, block + entry, kWidth * sizeof(double));
    term += kWidth;
  }
}

void MomentWalk::sum_recorded() {
  amplitude_table_.apply(terms_summed_, std::span(recorded_).first(terms_recorded_ * term_length_),
                         term_length_, amplitudes_);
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

// Collective: walks from the recurrence's unit vectors, and fills `amplitudes_` and `doubled_`.
// Returns whether it stayed bounded.
template <std::size_t kWidth>
bool MomentWalk::run(std::size_t terms_per_product) {
  const std::size_t pairs = deflation_.eigenvalues().size();
  term_length_ = kWidth * entries_.size();
  terms_per_product_ = terms_per_product;
  recorded_.resize(terms_per_product * term_length_);
  terms_recorded_ = terms_summed_ = 0;

  // Terms of the diagonal at doubled times, as [term][column]. The zeroth moment is what the
  // pairs leave of a unit vector.
  std::vector<double> diagonal = deflation_.remove_from_start(recurrence_);
  diagonal.resize(pairs * kBlockWidth);
  std::array<double, kBlockWidth> zeroth{};
  zeroth.fill(1);
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    double* at_source = &diagonal[pair * kBlockWidth];
    double* term = next_term();
    for (const std::size_t entry : entries_) {
      const double element = deflation_.element(pair, entry / kBlockWidth);
      for (std::size_t i = 0; i < kWidth; ++i)
        *term++ = element * at_source[entry % kBlockWidth + i];
    }
    for (std::size_t column = 0; column < kBlockWidth; ++column) {
      at_source[column] *= at_source[column];
      zeroth[column] -= at_source[column];
    }
  }
  diagonal.insert(diagonal.end(), zeroth.begin(), zeroth.end());

  std::vector<double> dots;
  record_current<kWidth>();
  for (std::size_t k = 1; k <= steps(); ++k) {
    recurrence_.step();
    dots.insert(dots.end(), recurrence_.dots().begin(), recurrence_.dots().end());
    deflation_.suppress_regrowth(recurrence_, k);
    record_current<kWidth>();
  }
  sum_recorded();
  comm_.sum_each(dots);
  if (!Recurrence::stayed_bounded(dots)) return false;

  for (std::size_t step = 0; step < steps(); ++step) {
    const double* norms = &dots[2 * step * kBlockWidth];
    const double* overlaps = norms + kBlockWidth;
    for (std::size_t c = 0; c < kBlockWidth; ++c)
      diagonal.push_back(2 * overlaps[c] - dots[kBlockWidth + c]);
    for (std::size_t c = 0; c < kBlockWidth; ++c) diagonal.push_back(2 * norms[c] - zeroth[c]);
  }
  doubled_table_.apply(0, diagonal, kBlockWidth, doubled_);
  return true;
}

double MomentWalk::sum_of_squares(std::size_t column, std::size_t time, Parity parity) const {
  const double cosine = doubled_[column * times_ + time];
  return (parity == kEven ? 1 + cosine : 1 - cosine) / 2;
}

std::optional<ColumnSumTable> MomentWalk::column_sums(std::span<const Node> sources,
                                                      std::span<const MarkedRows> marked) {
  recurrence_.start(sources, deflation_.interval(), steps());
  list_entries(marked);
  if (!run<1>(kTermsPerProduct)) return std::nullopt;

  const MarkedSums sums = marked_sums(marked);
  ColumnSumTable table(sources.size(), times_);
  for (std::size_t column = 0; column < sources.size(); ++column) {
    for (std::size_t time = 0; time < times_; ++time) {
      for (const Parity parity : kParities) {
        const std::size_t at = (column * times_ + time) * 2 + parity;
        const double total = sum_of_squares(column, time, parity);
        table.at(column, time, parity) = {total, total - sums.useless[at], sums.held_out[at]};
      }
    }
  }
  return table;
}

std::optional<ProbeAmplitudes> MomentWalk::walk_probes(const ProbeBlock& block) {
  static_assert(ProbeBlock::kMostProbes == kBlockWidth);
  recurrence_.start({}, deflation_.interval(), steps());
  const NodeRange rows = recurrence_.graph().rows();
  for (Node node = rows.begin; node < rows.end; ++node) {
    const int first = block.colour(node) * ProbeBlock::kSignSets;
    double* row = recurrence_.current() + recurrence_.position(node - rows.begin) * kBlockWidth;
    for (int probe = first; probe < std::min(first + ProbeBlock::kSignSets, block.size()); ++probe)
      row[probe] = block.element(node, probe);
  }
  ProbeAmplitudes result{.outputs = 2 * times_, .first_mark = list_entries(block)};
  const ProbeBuffers buffers(entries_.size(), times_);
  if (!run<ProbeBlock::kSignSets>(buffers.terms)) return std::nullopt;

  result.values = std::move(amplitudes_);
  for (int probe = 0; probe < block.size(); ++probe) {
    for (std::size_t time = 0; time < times_; ++time) {
      for (const Parity parity : kParities)
        result.norms.push_back(sum_of_squares(probe, time, parity));
    }
  }
  return result;
}

}  // namespace qlp
