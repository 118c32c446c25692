#include "walk/chebyshev/probe_walk.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

namespace qlp {
namespace {

static_assert(ProbeBlock::kMostProbes == kBlockWidth);

void write_probes(const ProbeBlock& block, Recurrence& recurrence) {
  const NodeRange rows = recurrence.graph().rows();
  for (Node node = rows.begin; node < rows.end; ++node) {
    const int first = block.colour(node) * ProbeBlock::kSignSets;
    double* row = recurrence.current() + recurrence.position(node - rows.begin) * kBlockWidth;
    for (int probe = first; probe < std::min(first + ProbeBlock::kSignSets, block.size()); ++probe)
      row[probe] = block.element(node, probe);
  }
}

// In the order of the block, so that recording reads it straight through.
std::vector<std::size_t> places_of_marks(const ProbeBlock& block, const Recurrence& recurrence,
                                         std::vector<std::uint32_t>& first_mark) {
  const auto rows = static_cast<Node>(recurrence.rows());
  std::vector<Node> row_at(rows);
  for (Node row = 0; row < rows; ++row) row_at[recurrence.position(row)] = row;
  first_mark.resize(rows);
  std::vector<std::size_t> places;
  places.reserve(block.mark_count());
  for (Node position = 0; position < rows; ++position) {
    first_mark[row_at[position]] = places.size();
    for (unsigned marks = block.marks(row_at[position]); marks != 0; marks &= marks - 1)
      places.push_back(position * kBlockWidth + std::countr_zero(marks) * ProbeBlock::kSignSets);
  }
  return places;
}

}  // namespace

std::optional<ProbeAmplitudes> walk_from_probes(Recurrence& recurrence, const Spectrum& spectrum,
                                                const ProbeBlock& block,
                                                std::span<const double> times, double tolerance,
                                                Checkpoint& checkpoint) {
  MomentWalk walk(recurrence, spectrum, times, tolerance, MomentWalk::Entries::kMany);
  walk.start({});
  write_probes(block, recurrence);
  ProbeAmplitudes result{.outputs = 2 * times.size()};
  const std::size_t stretch = ProbeBuffers(block.mark_count(), times.size()).terms;
  RecordedEntries marks(walk.amplitude_table(0));
  marks.start(places_of_marks(block, recurrence, result.first_mark), ProbeBlock::kSignSets,
              stretch);
  const auto terms =
      walk.run({&marks, 1}, stretch, std::vector<double>(kBlockWidth, 1), checkpoint);
  if (!terms) return std::nullopt;

  result.values = std::move(marks.amplitudes());
  std::vector<double> doubled;
  walk.doubled_table(0).apply(0, *terms, kBlockWidth, doubled);
  for (const double cosine : std::span(doubled).first(block.size() * times.size())) {
    for (const Parity parity : kParities)
      result.norms.push_back(sum_of_squares_from(cosine, parity));
  }
  return result;
}

}  // namespace qlp
