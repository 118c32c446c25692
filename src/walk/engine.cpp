#include "walk/engine.h"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "graph/splits/marked_rows.h"
#include "support/error.h"

namespace qlp {
namespace {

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

// The good entries are summed between the useless rows, not found by subtraction, so their sum
// keeps its relative accuracy however small it is. Both lists are ascending places in `column`.
ColumnSums sum_column(std::span<const double> column, std::span<const Node> useless,
                      std::span<const Node> held_out) {
  ColumnSums summed;
  Node next = 0;
  for (const Node row : useless) {
    summed.good += sum_of_squares(column.subspan(next, row - next));
    summed.total += column[row] * column[row];
    next = row + 1;
  }
  summed.good += sum_of_squares(column.subspan(next));
  summed.total += summed.good;
  for (const Node row : held_out) summed.correct += column[row] * column[row];
  return summed;
}

void check_unit_norm(double norm, double slack) {
  if (std::abs(norm - 1) <= slack) return;
  throw Error(
      "the probabilities of even and odd add up to {:.10g}, not 1; check any solver options", norm);
}

}  // namespace

void ColumnSumTable::sum_over(Comm comm) {
  static_assert(sizeof(ColumnSums) == 3 * sizeof(double));
  comm.sum_each(std::span(reinterpret_cast<double*>(sums_.data()), 3 * sums_.size()));
}

double probability_slack(double tolerance, std::int32_t max_degree, double t) {
  return std::max({100 * tolerance, 1e-9, 1e-14 * max_degree * t});
}

// The comparisons here and in `check_unit_norm` are written so that NaN fails them.
void check_column_sums(const ColumnSums& even, const ColumnSums& odd, double columns,
                       double slack) {
  check_unit_norm((even.total + odd.total) / columns, slack);
  const double margin = slack * columns;
  for (const auto [total, good, correct] : {even, odd}) {
    if (0 <= correct && correct <= good + margin && -margin <= good && good <= total + margin)
      continue;
    throw Error(
        "impossible probabilities: {:.10g} of any pair, {:.10g} of a good one and {:.10g} of a "
        "held-out edge",
        total / columns, good / columns, correct / columns);
  }
}

Engine::Engine(const Hamiltonian& hamiltonian, double tolerance)
    : hamiltonian_(hamiltonian), tolerance_(tolerance) {
  for (Node node = graph().rows().begin; node < graph().rows().end; ++node)
    max_degree_ = std::max(max_degree_, graph().degree(node));
  max_degree_ = graph().comm().max(max_degree_);
}

void Engine::begin_call() {
  if (std::exchange(in_call_, true)) throw std::logic_error("an engine was used after a failure");
}

void Engine::check_norms(const Amplitudes& block, double t, double tolerance) const {
  std::vector<double> norms(block.count);
  for (std::size_t offset = 0; offset < block.count; ++offset) {
    for (const Parity parity : kParities)
      norms[offset] += sum_of_squares(block.column(parity, offset));
  }
  graph().comm().sum_each(norms);
  for (const double norm : norms)
    check_unit_norm(norm, probability_slack(tolerance, max_degree_, t));
}

void Engine::walk_vectors(const SparseColumns& starts, std::span<const double> times,
                          double tolerance, const Visitor& visit) {
  begin_call();
  compute_columns(starts, times, tolerance, [&](const Amplitudes& block) {
    check_norms(block, times[block.time], tolerance);
    visit(block);
  });
  in_call_ = false;
}

ColumnSumTable Engine::column_sums(std::span<const Node> sources, std::span<const double> times,
                                   const Graph& held_out) {
  if (sources.empty() || times.empty()) return {sources.size(), times.size()};
  begin_call();
  ColumnSumTable table = compute_sums(sources, times, held_out);
  const double slack = probability_slack(tolerance_, max_degree_, times.back());
  for (std::size_t source = 0; source < sources.size(); ++source) {
    for (std::size_t time = 0; time < times.size(); ++time)
      check_column_sums(table.at(source, time, kEven), table.at(source, time, kOdd), 1, slack);
  }
  in_call_ = false;
  return table;
}

void Engine::walk_probes(const ProbeBlock& block, std::span<const double> times,
                         Checkpoint& checkpoint, const ProbeVisitor& visit) {
  begin_call();
  const std::vector<std::int32_t> bounds =
      ProbeBuffers(graph().comm().max(block.mark_count()), times.size()).pass_bounds();
  for (std::size_t i = 1; i < bounds.size(); ++i) {
    const auto pass = times.subspan(bounds[i - 1], bounds[i] - bounds[i - 1]);
    const ProbeAmplitudes amplitudes = compute_probes(block, pass, checkpoint);
    for (std::size_t at = 0; at < block.size() * amplitudes.outputs; at += 2) {
      if (block.members(at / amplitudes.outputs / ProbeBlock::kSignSets) == 0) continue;
      check_unit_norm(amplitudes.norms[at + kEven] + amplitudes.norms[at + kOdd],
                      probability_slack(tolerance_, max_degree_, pass.back()));
    }
    visit(bounds[i - 1], amplitudes);
  }
  in_call_ = false;
}

ColumnSumTable Engine::compute_sums(std::span<const Node> sources, std::span<const double> times,
                                    const Graph& held_out) {
  const std::vector<MarkedRows> marked = mark_rows(graph(), held_out, sources);
  ColumnSumTable result(sources.size(), times.size());
  compute_columns(unit_columns(sources), times, tolerance_, [&](const Amplitudes& block) {
    for (std::size_t offset = 0; offset < block.count; ++offset) {
      const std::size_t source = block.first_source + offset;
      for (const Parity parity : kParities) {
        result.at(source, block.time, parity) = sum_column(
            block.column(parity, offset), marked[source].useless, marked[source].held_out);
      }
    }
  });
  result.sum_over(graph().comm());
  return result;
}

}  // namespace qlp
