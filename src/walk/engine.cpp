#include "walk/engine.h"

#include <cmath>
#include <cstring>

#include "graph/marked_rows.h"
#include "support/error.h"
#include "walk/chebyshev/chebyshev.h"
#include "walk/krylov/krylov.h"

namespace qlp {
namespace {

template <typename Implementation>
std::unique_ptr<Engine> construct(const Graph& graph, const EngineSettings& settings) {
  return std::make_unique<Implementation>(graph, settings);
}

struct EngineEntry {
  const char* name;
  std::unique_ptr<Engine> (*make)(const Graph&, const EngineSettings&);
};

constexpr std::array kEngines{
    EngineEntry{"chebyshev", construct<ChebyshevEngine>},
    EngineEntry{"krylov", construct<KrylovEngine>},
};

double sum_of_squares(std::span<const double> values) {
  // Four running sums, so that the additions do not wait for each other.
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= values.size(); i += 4) {
    for (std::size_t lane = 0; lane < 4; ++lane) sums[lane] += values[i + lane] * values[i + lane];
  }
  for (; i < values.size(); ++i) sums[0] += values[i] * values[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// The good mass is summed between the bad rows, not found by subtraction, so it keeps its relative
// accuracy however small it is. Both lists are ascending places in `column`.
Mass column_mass(std::span<const double> column, std::span<const Node> bad,
                 std::span<const Node> held_out) {
  Mass mass;
  Node next = 0;
  for (const Node row : bad) {
    mass.good += sum_of_squares(column.subspan(next, row - next));
    mass.total += column[row] * column[row];
    next = row + 1;
  }
  mass.good += sum_of_squares(column.subspan(next));
  mass.total += mass.good;
  for (const Node row : held_out) mass.correct += column[row] * column[row];
  return mass;
}

}  // namespace

void Masses::sum_over(Comm comm) {
  if (comm.size() == 1) return;
  std::vector<double> flat(masses_.size() * 3);
  std::memcpy(flat.data(), masses_.data(), flat.size() * sizeof(double));
  comm.sum_each(flat);
  std::memcpy(static_cast<void*>(masses_.data()), flat.data(), flat.size() * sizeof(double));
}

double largest_difference(const Masses& a, const Masses& b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.masses_.size(); ++i) {
    for (const auto part : kMassParts) {
      const double difference = std::abs(a.masses_[i].*part - b.masses_[i].*part);
      if (std::isnan(difference)) return difference;
      largest = std::max(largest, difference);
    }
  }
  return largest;
}

Masses Engine::masses(std::span<const Node> sources, std::span<const double> times,
                      const Graph& held_out) {
  const std::vector<MarkedRows> marked = mark_rows(graph_, held_out, sources);
  Masses result(sources.size(), times.size());
  walk(sources, times, [&](const Amplitudes& block) {
    for (std::size_t offset = 0; offset < block.count; ++offset) {
      const std::size_t source = block.first_source + offset;
      for (const Parity parity : kParities) {
        result.at(source, block.time, parity) =
            column_mass(block.column(parity, offset), marked[source].bad, marked[source].held_out);
      }
    }
  });
  result.sum_over(graph_.comm());
  return result;
}

std::vector<std::string> engine_names() {
  std::vector<std::string> names(kEngines.size());
  std::ranges::transform(kEngines, names.begin(), &EngineEntry::name);
  return names;
}

std::unique_ptr<Engine> make_engine(const Graph& graph, const EngineSettings& settings) {
  for (const EngineEntry& entry : kEngines) {
    if (settings.name == entry.name) return entry.make(graph, settings);
  }
  throw InputError("unknown engine '{}'", settings.name);
}

}  // namespace qlp
