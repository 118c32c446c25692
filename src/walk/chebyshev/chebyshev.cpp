#include "walk/chebyshev/chebyshev.h"

#include <algorithm>
#include <map>
#include <utility>

namespace qlp {

ChebyshevEngine::ChebyshevEngine(const Graph& graph, EngineSettings settings)
    : Engine(graph, settings.tolerance), settings_(std::move(settings)) {}

// The eigensolver comes first, so that its memory is free again when the blocks are made.
void ChebyshevEngine::prepare_whole_graph(EngineOutput output) {
  if (prepared_for_ == output) return;
  prepared_for_ = output;
  column_walk_.reset();
  recurrence_.reset();
  const bool of_probes = output == EngineOutput::kProbes;
  const int pairs =
      Deflation::candidates(graph().node_count(), graph().edge_count(), settings_.planned_sources);
  spectrum_ = spectrum_for(graph(), settings_, of_probes ? pairs : 0);
  recurrence_.emplace(graph(),
                      of_probes ? Recurrence::Rows::kAllReordered : Recurrence::Rows::kAll);
}

void ChebyshevEngine::compute_columns(std::span<const Node> sources, std::span<const double> times,
                                      const Visitor& visit) {
  prepare_whole_graph(EngineOutput::kColumns);
  if (!column_walk_) column_walk_.emplace(*recurrence_, spectrum_.radius(), settings_.tolerance);
  column_walk_->walk(sources, times, visit);
}

ProbeAmplitudes ChebyshevEngine::compute_probes(const ProbeBlock& block,
                                                std::span<const double> times) {
  prepare_whole_graph(EngineOutput::kProbes);
  std::optional<ProbeAmplitudes> amplitudes;
  retry_if_diverged([&](SpectralBounds bounds) {
    if (bounds == SpectralBounds::kCertain) spectrum_ = certain_spectrum(graph());
    amplitudes = MomentWalk(*recurrence_, spectrum_, times, settings_.tolerance).walk_probes(block);
    return amplitudes.has_value();
  });
  return std::move(*amplitudes);
}

SubgraphWalk& ChebyshevEngine::subgraph_walk(std::size_t index) {
  subgraph_walks_.resize(subgraphs_ ? subgraphs_->size() : 1);
  if (!subgraph_walks_[index]) {
    subgraph_walks_[index] = std::make_unique<SubgraphWalk>(
        graph(), subgraphs_ ? std::optional(subgraphs_->extract(index)) : std::nullopt, settings_);
  }
  return *subgraph_walks_[index];
}

ColumnSumTable ChebyshevEngine::sums_by_subgraph(decltype(&SubgraphWalk::sums_from_moments) method,
                                                 std::span<const Node> sources,
                                                 std::span<const double> times,
                                                 const Graph& held_out) {
  if (!subgraphs_ && graph().comm().size() == 1) subgraphs_.emplace(graph());
  struct Batch {
    std::vector<std::size_t> indices;
    std::vector<Node> sources;
    std::vector<MarkedRows> marked;
  };
  std::map<std::size_t, Batch> batches;
  std::vector<MarkedRows> marked = mark_rows(graph(), held_out, sources);
  for (std::size_t s = 0; s < sources.size(); ++s) {
    const std::size_t index = subgraphs_ ? subgraphs_->index_of(sources[s]) : 0;
    if (subgraphs_) {
      std::erase_if(marked[s].held_out,
                    [&](Node row) { return subgraphs_->index_of(row) != index; });
      for (Node& row : marked[s].useless) row = subgraphs_->local(row);
      for (Node& row : marked[s].held_out) row = subgraphs_->local(row);
    }
    Batch& batch = batches[index];
    batch.indices.push_back(s);
    batch.sources.push_back(subgraphs_ ? subgraphs_->local(sources[s]) : sources[s]);
    batch.marked.push_back(std::move(marked[s]));
  }

  ColumnSumTable result(sources.size(), times.size());
  for (const auto& [index, batch] : batches) {
    for (std::size_t first = 0; first < batch.sources.size(); first += kBlockWidth) {
      const std::size_t count = std::min(kBlockWidth, batch.sources.size() - first);
      const ColumnSumTable block =
          (subgraph_walk(index).*method)(std::span(batch.sources).subspan(first, count),
                                         std::span(batch.marked).subspan(first, count), times);
      for (std::size_t column = 0; column < count; ++column) {
        std::ranges::copy(block.of(column), result.of(batch.indices[first + column]).begin());
      }
    }
  }
  return result;
}

ColumnSumTable ChebyshevEngine::compute_sums(std::span<const Node> sources,
                                             std::span<const double> times, const Graph& held_out) {
  ColumnSumTable result =
      sums_by_subgraph(&SubgraphWalk::sums_from_moments, sources, times, held_out);

  // Squares of amplitudes that the tolerance cannot tell from 0 are 0.
  const double noise = settings_.tolerance * settings_.tolerance;
  std::vector<double> good_sums(2 * times.size());
  for (std::size_t s = 0; s < sources.size(); ++s) {
    double* sum = good_sums.data();
    for (ColumnSums& sums : result.of(s)) {
      *sum++ += sums.good;
      if (sums.correct < noise) sums.correct = 0;
    }
  }

  // The subtraction is good to about 1e-13 a column, so a mean of 1e-6 keeps seven digits.
  const double least_mean = std::max(1e-6, 100 * settings_.tolerance);
  std::vector<std::size_t> unsure;
  std::vector<double> unsure_times;
  for (std::size_t time = 0; time < times.size(); ++time) {
    if (std::min(good_sums[2 * time], good_sums[2 * time + 1]) >= least_mean * sources.size())
      continue;
    unsure.push_back(time);
    unsure_times.push_back(times[time]);
  }
  if (unsure.empty()) return result;

  const ColumnSumTable direct =
      sums_by_subgraph(&SubgraphWalk::sums_from_columns, sources, unsure_times, held_out);
  for (std::size_t s = 0; s < sources.size(); ++s) {
    for (std::size_t u = 0; u < unsure.size(); ++u) {
      for (const Parity parity : kParities)
        result.at(s, unsure[u], parity) = direct.at(s, u, parity);
    }
  }
  return result;
}

}  // namespace qlp
