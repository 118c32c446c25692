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

  // Where a source has twins: its element, and Tₖ and Tₖ₋₁ at their eigenvalue.
  struct Twinned {
    std::size_t place;
    double x;
    double current = 1;
    double previous = x;
    double saved = 0;
  };
  std::vector<Twinned> twinned;
  for (std::size_t column = 0; column < sources.size(); ++column) {
    if (!graph_.rows().contains(sources[column])) continue;
    const std::size_t position = recurrence_.position(sources[column] - graph_.rows().begin);
    if (const TwinRow twins = recurrence_.twins_at(position); twins.count > 1)
      twinned.push_back({position * kBlockWidth + column, twins.eigenvalue() / radius});
  }

  for (std::size_t k = 0; k < terms; ++k) {
    if (k > 0) recurrence_.step();
    double* const block = recurrence_.current();
    for (Twinned& one : twinned)
      one.saved = std::exchange(block[one.place], block[one.place] - one.current);
    for (std::size_t time = 0; time < times.size(); ++time) {
      if (k >= series[time].size()) continue;
      const double weight = k % 2 == 0 ? series[time][k].real() : series[time][k].imag();
      recurrence_.kernels().accumulate(recurrence_.rows(), weight, block,
                                       sums_[2 * time + k % 2].data());
    }
    for (Twinned& one : twinned) {
      block[one.place] = one.saved;
      one.previous = std::exchange(one.current, 2 * one.x * one.current - one.previous);
    }
  }
  // Growth never reverses, so the last step tells.
  std::vector<double> dots(recurrence_.dots().begin(), recurrence_.dots().end());
  graph_.comm().sum_each(dots);
  return terms == 1 || Recurrence::stayed_bounded(dots);
}

// `source` is one of this rank's nodes.
double ColumnWalk::kept_by_source(Node source, double t, Parity parity) const {
  const TwinRow twins = recurrence_.twins_at(recurrence_.position(source - graph_.rows().begin));
  if (twins.count == 1) return 0;
  return parity == kEven ? std::cos(twins.eigenvalue() * t) : std::sin(twins.eigenvalue() * t);
}

void ColumnWalk::transpose_sums(std::size_t slot, std::span<const Node> sources, double t) {
  const NodeRange own = graph_.rows();
  const std::size_t rows = own.size();
  columns_.resize(2 * sources.size() * rows);
  for (const Parity parity : kParities) {
    double* const columns = columns_.data() + parity * sources.size() * rows;
    // So many rows fill a cache line of each column.
    constexpr std::size_t kTile = 8;
    for (std::size_t first = 0; first < rows; first += kTile) {
      const std::size_t count = std::min(kTile, rows - first);
      std::array<const double*, kTile> sums{};
      std::array<double, kTile> shares{};
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t position = recurrence_.position(static_cast<Node>(first + i));
        sums[i] = sums_[slot + parity].data() + position * kBlockWidth;
        shares[i] = recurrence_.twins_at(position).inverse;
      }
      for (std::size_t column = 0; column < sources.size(); ++column) {
        for (std::size_t i = 0; i < count; ++i)
          columns[column * rows + first + i] = shares[i] * sums[i][column];
      }
    }
    for (std::size_t column = 0; column < sources.size(); ++column) {
      if (!own.contains(sources[column])) continue;
      columns[column * rows + sources[column] - own.begin] +=
          kept_by_source(sources[column], t, parity);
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
      transpose_sums(slot, block, times[time]);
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
      for (std::size_t column = 0; column < sources.size(); ++column) {
        const auto mean = [&](Node row) {
          const std::size_t position = recurrence_.position(row);
          return recurrence_.twins_at(position).inverse * block[position * kBlockWidth + column];
        };
        ColumnSums& sums = table.at(column, time, parity);
        for (const Node row : marked[column].held_out) sums.correct += std::pow(mean(row), 2);
        for (const Node row : marked[column].useless) {
          if (graph_.rows().begin + row != sources[column]) {
            sums.total += std::pow(mean(row), 2);
            continue;
          }
          // The source's row is cleared below, but twins that are not joined to it are good.
          const TwinRow twins = recurrence_.twins_at(recurrence_.position(row));
          const double good = (twins.count - 1 - twins.joined) * std::pow(mean(row), 2);
          const double diagonal = mean(row) + kept_by_source(sources[column], times[time], parity);
          sums += {diagonal * diagonal + good, good, 0};
        }
        for (const Node row : marked[column].useless)
          block[recurrence_.position(row) * kBlockWidth + column] = 0;
      }
      std::array<double, kBlockWidth> good{};
      for (std::size_t position = 0; position < recurrence_.rows(); ++position) {
        const double* row = block + position * kBlockWidth;
        const double share = recurrence_.twins_at(position).inverse;
        for (std::size_t c = 0; c < kBlockWidth; ++c) good[c] += share * row[c] * row[c];
      }
      for (std::size_t column = 0; column < sources.size(); ++column)
        table.at(column, time, parity) += {good[column], good[column], 0};
    }
  });
  table.sum_over(graph_.comm());
  return table;
}

}  // namespace qlp
