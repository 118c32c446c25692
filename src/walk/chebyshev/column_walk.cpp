#include "walk/chebyshev/column_walk.h"

#include <algorithm>
#include <complex>

#include "walk/chebyshev/spectrum.h"

namespace qlp {

std::size_t ColumnWalk::times_per_pass(double rows) {
  constexpr double kBytesForSums = 64e6;
  return static_cast<std::size_t>(
      std::clamp(kBytesForSums / (2 * kBlockRowBytes * rows), 1.0, 16.0));
}

ColumnWalk::ColumnWalk(const Graph& graph, double radius, double tolerance)
    : graph_(graph), radius_(radius), tolerance_(tolerance), recurrence_(graph) {}

bool ColumnWalk::sum_series(std::span<const Node> sources, std::span<const double> times,
                            double radius) {
  const Interval spectrum{-radius, radius};
  std::vector<std::vector<std::complex<double>>> series;
  std::size_t terms = 0;
  for (const double t : times) {
    terms =
        std::max(terms, series.emplace_back(exponential_series(spectrum, t, tolerance_)).size());
  }
  while (sums_.size() < 2 * times.size()) sums_.emplace_back(recurrence_.rows());
  for (Block& sum : std::span(sums_).first(2 * times.size())) sum.clear();

  recurrence_.start(sources, spectrum);
  for (std::size_t k = 0; k < terms; ++k) {
    if (k > 0) recurrence_.step();
    for (std::size_t time = 0; time < times.size(); ++time) {
      if (k >= series[time].size()) continue;
      const double weight = k % 2 == 0 ? series[time][k].real() : series[time][k].imag();
      recurrence_.kernels().accumulate(recurrence_.rows(), weight, recurrence_.current(),
                                       sums_[2 * time + k % 2].data());
    }
  }
  // Growth never reverses, so the last step tells.
  std::vector<double> dots(recurrence_.dots().begin(), recurrence_.dots().end());
  graph_.comm().sum_each(dots);
  return terms == 1 || Recurrence::stayed_bounded(dots);
}

void ColumnWalk::transpose_sums(std::size_t time, std::size_t count) {
  const std::size_t rows = recurrence_.rows();
  columns_.resize(2 * count * rows);
  // Eight rows fill a cache line of each column.
  for (const Parity parity : kParities) {
    const double* sum = sums_[2 * time + parity].data();
    for (std::size_t first = 0; first < rows; first += 8) {
      for (std::size_t column = 0; column < count; ++column) {
        double* out = &columns_[(parity * count + column) * rows];
        for (std::size_t row = first; row < std::min(first + 8, rows); ++row) {
          out[row] = sum[recurrence_.position(static_cast<Node>(row)) * kBlockWidth + column];
        }
      }
    }
  }
}

void ColumnWalk::walk(std::span<const Node> sources, std::span<const double> times,
                      const Engine::Visitor& visit) {
  // From the mean number of rows, since all ranks must make the same passes.
  const std::size_t pass_length = times_per_pass(1.0 * graph_.node_count() / graph_.comm().size());

  for (std::size_t first = 0; first < sources.size(); first += kBlockWidth) {
    const auto block = sources.subspan(first, std::min(kBlockWidth, sources.size() - first));
    for (std::size_t done = 0; done < times.size(); done += pass_length) {
      const auto pass = times.subspan(done, std::min(pass_length, times.size() - done));
      retry_if_diverged([&](SpectralBounds bounds) {
        return sum_series(block, pass,
                          bounds == SpectralBounds::kMeasured
                              ? radius_
                              : certain_spectrum(graph_).without(0, 0).high);
      });
      for (std::size_t time = 0; time < pass.size(); ++time) {
        transpose_sums(time, block.size());
        const double* cosines = columns_.data();
        visit({first,
               block.size(),
               done + time,
               graph_.rows(),
               {cosines, cosines + columns_.size() / 2}});
      }
    }
  }
}

}  // namespace qlp
