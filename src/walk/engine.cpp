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

// The good entries are summed between the bad rows, not found by subtraction, so their sum keeps
// its relative accuracy however small it is. Both lists are ascending places in `column`.
ColumnSums sum_column(std::span<const double> column, std::span<const Node> bad,
                      std::span<const Node> held_out) {
  ColumnSums summed;
  Node next = 0;
  for (const Node row : bad) {
    summed.good += sum_of_squares(column.subspan(next, row - next));
    summed.total += column[row] * column[row];
    next = row + 1;
  }
  summed.good += sum_of_squares(column.subspan(next));
  summed.total += summed.good;
  for (const Node row : held_out) summed.correct += column[row] * column[row];
  return summed;
}

}  // namespace

void ColumnSumTable::sum_over(Comm comm) {
  if (comm.size() == 1) return;
  std::vector<double> flat(sums_.size() * 3);
  std::memcpy(flat.data(), sums_.data(), flat.size() * sizeof(double));
  comm.sum_each(flat);
  std::memcpy(static_cast<void*>(sums_.data()), flat.data(), flat.size() * sizeof(double));
}

double largest_difference(const ColumnSumTable& a, const ColumnSumTable& b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.sums_.size(); ++i) {
    for (const auto part : kSumParts) {
      const double difference = std::abs(a.sums_[i].*part - b.sums_[i].*part);
      if (std::isnan(difference)) return difference;
      largest = std::max(largest, difference);
    }
  }
  return largest;
}

ColumnSumTable Engine::column_sums(std::span<const Node> sources, std::span<const double> times,
                                   const Graph& held_out) {
  const std::vector<MarkedRows> marked = mark_rows(graph_, held_out, sources);
  ColumnSumTable result(sources.size(), times.size());
  walk(sources, times, [&](const Amplitudes& block) {
    for (std::size_t offset = 0; offset < block.count; ++offset) {
      const std::size_t source = block.first_source + offset;
      for (const Parity parity : kParities) {
        result.at(source, block.time, parity) =
            sum_column(block.column(parity, offset), marked[source].bad, marked[source].held_out);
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
