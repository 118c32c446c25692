#include "walk/chebyshev/column_walk.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace qlp {

std::size_t ColumnWalk::times_per_pass(double rows) {
  constexpr double kBytesForSums = 64e6;
  return static_cast<std::size_t>(
      std::clamp(kBytesForSums / (2 * kBlockRowBytes * rows), 1.0, 16.0));
}

// An odd number of cache lines keeps the columns from competing for the same places in the cache.
ColumnWalk::ColumnWalk(Recurrence& recurrence, const Spectrum& spectrum, double tolerance)
    : graph_(recurrence.graph()),
      spectrum_(spectrum),
      tolerance_(tolerance),
      recurrence_(recurrence),
      stride_(((graph_.rows().size() / Transposition::kTile + 1) | 1) * Transposition::kTile) {}

void ColumnWalk::sum_series(std::span<const Node> sources, std::span<const double> times,
                            Accuracy accuracy) {
  while (sums_.size() < 2 * times.size()) sums_.emplace_back(recurrence_.most_rows());
  retry_if_diverged([&](SpectralBounds bounds) {
    if (bounds == SpectralBounds::kCertain) {
      series_accuracy_.reset();
      series_.emplace(recurrence_, certain_spectrum(graph_), times, tolerance_);
    } else if (series_accuracy_ != accuracy || !std::ranges::equal(series_->times(), times)) {
      const Spectrum centred{.rest = {-spectrum_.radius(), spectrum_.radius()}};
      series_accuracy_ = accuracy;
      series_.emplace(recurrence_, accuracy == Accuracy::kRelative ? centred : spectrum_, times,
                      tolerance_);
    }
    return series_->sum(sources, std::span(sums_).first(2 * times.size()));
  });
}

// `source` is one of this rank's nodes.
double ColumnWalk::kept_by_source(Node source, double t, Parity parity) const {
  const TwinRow twins = recurrence_.twins_at(recurrence_.position(source - graph_.rows().begin));
  if (twins.count == 1) return 0;
  return parity == kEven ? std::cos(twins.eigenvalue() * t) : std::sin(twins.eigenvalue() * t);
}

// exp(iAt) is exp(i (A - c) t), turned by the angle ct.
void ColumnWalk::transpose_sums(std::size_t slot, std::span<const Node> sources, double t) {
  while (columns_.size() < kParities.size()) columns_.emplace_back(stride_);
  const RowLayout& layout = recurrence_.layout();
  recurrence_.kernels().transpose({.positions = layout.positions,
                                   .twins = layout.twins.empty() ? nullptr : layout.twins.data(),
                                   .a = sums_[slot + kEven].data(),
                                   .b = sums_[slot + kOdd].data(),
                                   .cosine = std::cos(series_->centre() * t),
                                   .sine = std::sin(series_->centre() * t),
                                   .first = columns_[kEven].data(),
                                   .second = columns_[kOdd].data(),
                                   .stride = stride_});
  const NodeRange own = graph_.rows();
  for (std::size_t column = 0; column < sources.size(); ++column) {
    if (!own.contains(sources[column])) continue;
    for (const Parity parity : kParities) {
      columns_[parity].data()[column * stride_ + sources[column] - own.begin] +=
          kept_by_source(sources[column], t, parity);
    }
  }
}

void ColumnWalk::for_each_time(std::span<const Node> sources, std::span<const double> times,
                               Accuracy accuracy,
                               const std::function<void(std::size_t, std::size_t)>& use) {
  // From the mean number of rows, since all ranks must make the same passes.
  const std::size_t pass_length = times_per_pass(1.0 * graph_.node_count() / graph_.comm().size());
  for (std::size_t done = 0; done < times.size(); done += pass_length) {
    const auto pass = times.subspan(done, std::min(pass_length, times.size() - done));
    sum_series(sources, pass, pass.front() < kLeastDeflatedTime ? Accuracy::kRelative : accuracy);
    for (std::size_t time = 0; time < pass.size(); ++time) use(done + time, 2 * time);
  }
}

void ColumnWalk::walk(std::span<const Node> sources, std::span<const double> times,
                      const Engine::Visitor& visit) {
  for (std::size_t first = 0; first < sources.size(); first += kBlockWidth) {
    const auto block = sources.subspan(first, std::min(kBlockWidth, sources.size() - first));
    for_each_time(block, times, Accuracy::kAbsolute, [&](std::size_t time, std::size_t slot) {
      transpose_sums(slot, block, times[time]);
      visit({first,
             block.size(),
             time,
             graph_.rows(),
             {columns_[kEven].data(), columns_[kOdd].data()},
             stride_});
    });
  }
}

ColumnSumTable ColumnWalk::column_sums(std::span<const Node> sources,
                                       std::span<const MarkedRows> marked,
                                       std::span<const double> times) {
  ColumnSumTable table(sources.size(), times.size());
  for_each_time(sources, times, Accuracy::kRelative, [&](std::size_t time, std::size_t slot) {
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
