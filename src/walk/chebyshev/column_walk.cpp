#include "walk/chebyshev/column_walk.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <utility>

#include "walk/chebyshev/spectrum.h"

namespace qlp {

std::size_t ColumnWalk::times_per_pass(double rows) {
  constexpr double kBytesForSums = 64e6;
  return static_cast<std::size_t>(
      std::clamp(kBytesForSums / (2 * kBlockRowBytes * rows), 1.0, 16.0));
}

ColumnWalk::ColumnWalk(Recurrence& recurrence, double radius, double tolerance)
    : graph_(recurrence.graph()), radius_(radius), tolerance_(tolerance), recurrence_(recurrence) {}

bool ColumnWalk::sum_series(std::span<const Node> sources, std::span<const double> times,
                            double radius) {
  const Interval spectrum{-radius, radius};
  std::vector<std::vector<std::complex<double>>> series;
  std::size_t terms = 0;
  for (const double t : times) {
    terms =
        std::max(terms, series.emplace_back(exponential_series(spectrum, t, tolerance_)).size());
  }
  recurrence_.start(sources, spectrum, terms - 1);
  while (sums_.size() < 2 * times.size()) sums_.emplace_back(recurrence_.most_rows());
  for (Block& sum : std::span(sums_).first(2 * times.size())) sum.clear(recurrence_.rows());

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

void ColumnWalk::transpose_sums(std::size_t slot, std::size_t count) {
  const std::size_t rows = graph_.rows().size();
  columns_.resize(2 * count * rows);
  // Eight rows fill a cache line of each column.
  for (const Parity parity : kParities) {
    const double* sum = sums_[slot + parity].data();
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

void ColumnWalk::for_each_time(std::span<const Node> sources, std::span<const double> times,
                               const std::function<void(std::size_t, std::size_t)>& use) {
  // From the mean number of rows, since all ranks must make the same passes.
  const std::size_t pass_length = times_per_pass(1.0 * graph_.node_count() / graph_.comm().size());
  for (std::size_t done = 0; done < times.size(); done += pass_length) {
    const auto pass = times.subspan(done, std::min(pass_length, times.size() - done));
    retry_if_diverged([&](SpectralBounds bounds) {
      return sum_series(
          sources, pass,
          bounds == SpectralBounds::kMeasured ? radius_ : certain_spectrum(graph_).radius());
    });
    for (std::size_t time = 0; time < pass.size(); ++time) use(done + time, 2 * time);
  }
}

void ColumnWalk::walk(std::span<const Node> sources, std::span<const double> times,
                      const Engine::Visitor& visit) {
  for (std::size_t first = 0; first < sources.size(); first += kBlockWidth) {
    const auto block = sources.subspan(first, std::min(kBlockWidth, sources.size() - first));
    for_each_time(block, times, [&](std::size_t time, std::size_t slot) {
      transpose_sums(slot, block.size());
      const double* cosines = columns_.data();
      visit({first, block.size(), time, graph_.rows(), {cosines, cosines + columns_.size() / 2}});
    });
  }
}

ColumnSumTable ColumnWalk::column_sums(std::span<const Node> sources,
                                       std::span<const MarkedRows> marked,
                                       std::span<const double> times) {
  ColumnSumTable table(sources.size(), times.size());
  for_each_time(sources, times, [&](std::size_t time, std::size_t slot) {
    for (const Parity parity : kParities) {
      double* const block = sums_[slot + parity].data();
      const auto element = [&](Node row, std::size_t column) -> double& {
        return block[recurrence_.position(row) * kBlockWidth + column];
      };
      for (std::size_t column = 0; column < sources.size(); ++column) {
        ColumnSums& sums = table.at(column, time, parity);
        for (const Node row : marked[column].held_out)
          sums.correct += std::pow(element(row, column), 2);
        for (const Node row : marked[column].useless)
          sums.total += std::pow(std::exchange(element(row, column), 0), 2);
      }
      std::array<double, kBlockWidth> good{};
      for (std::size_t at = 0; at < recurrence_.rows() * kBlockWidth; at += kBlockWidth) {
        for (std::size_t c = 0; c < kBlockWidth; ++c) good[c] += block[at + c] * block[at + c];
      }
      for (std::size_t column = 0; column < sources.size(); ++column)
        table.at(column, time, parity) += {good[column], good[column], 0};
    }
  });
  table.sum_over(graph_.comm());
  return table;
}

}  // namespace qlp
