#include "walk/chebyshev/subgraph_walk.h"

#include <algorithm>
#include <utility>

#include "walk/adjacency_matrix.h"

namespace qlp {

SubgraphWalk::SubgraphWalk(const Graph& whole, std::optional<Graph> subgraph,
                           const EngineSettings& settings)
    : subgraph_(std::move(subgraph)), graph_(subgraph_ ? *subgraph_ : whole), settings_(settings) {}

// Finding the rows, and their less tidy order, about double the cost of each.
bool SubgraphWalk::stays_near(const Reach& reach, double steps) {
  return reach.mean_share(steps) < 0.4;
}

void SubgraphWalk::prepare_for(std::span<const double> times) {
  if (std::ranges::equal(times, times_)) return;
  times_.assign(times.begin(), times.end());
  measured_.reset();
  certain_.reset();

  const bool near = graph_.comm().size() == 1 &&
                    stays_near(measure_reach(graph_),
                               estimated_terms(spectral_radius_bound(graph_) * times.back()));
  const auto rows = near ? Recurrence::Rows::kReached : Recurrence::Rows::kAll;
  if (recurrence_ && rows == rows_) return;
  rows_ = rows;
  column_walk_.reset();
  recurrence_.reset();
  const int pairs =
      Deflation::candidates(graph_.node_count(), graph_.edge_count(), settings_.planned_sources);
  spectrum_ = measure_spectrum(graph_, near ? 0 : pairs);
  recurrence_.emplace(graph_, rows);
}

ColumnSumTable SubgraphWalk::sums_from_moments(std::span<const Node> sources,
                                               std::span<const MarkedRows> marked,
                                               std::span<const double> times) {
  prepare_for(times);
  std::optional<ColumnSumTable> table;
  retry_if_diverged([&](SpectralBounds bounds) {
    const bool is_certain = bounds == SpectralBounds::kCertain;
    std::optional<MomentWalk>& walk = is_certain ? certain_ : measured_;
    if (!walk && is_certain)
      walk.emplace(*recurrence_, certain_spectrum(graph_), times, settings_.tolerance);
    if (!walk) walk.emplace(*recurrence_, spectrum_, times, settings_.tolerance);
    table = walk->column_sums(sources, marked);
    return table.has_value();
  });
  return std::move(*table);
}

ColumnSumTable SubgraphWalk::sums_from_columns(std::span<const Node> sources,
                                               std::span<const MarkedRows> marked,
                                               std::span<const double> times) {
  if (!column_walk_) column_walk_.emplace(*recurrence_, spectrum_.radius(), settings_.tolerance);
  return column_walk_->column_sums(sources, marked, times);
}

}  // namespace qlp
