#include "walk/audit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "support/error.h"
#include "support/random.h"
#include "walk/adjacency_matrix.h"

namespace qlp {
namespace {

// Nodes are drawn in proportion to their degree, so that an isolated one cannot make the audit
// trivial.
std::vector<Node> audited_nodes(const Graph& graph, Range places) {
  const std::vector<std::int32_t> degrees = graph.degrees();
  std::vector<Node> sources;
  for (const int place : places.values()) {
    Node node = 0;
    if (place == 0 || graph.edge_count() == 0) {
      node = static_cast<Node>(std::ranges::max_element(degrees) - degrees.begin());
    } else {
      auto end = static_cast<std::int64_t>(
          Random(digest_of("audit"), place).below(2 * graph.edge_count()));
      while ((end -= degrees[node]) >= 0) ++node;
    }
    sources.push_back(node);
  }
  return sources;
}

EngineUse auditors_use(const EngineUse& use, Range columns) {
  std::vector times{use.times.front(), use.times[use.times.size() / 2], use.times.back()};
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return {{engine_type(use.engine.name).auditor, use.engine.tolerance, columns.size()},
          use.output,
          times};
}

// What an engine gives for the first `count` of the sources at the `checked` times, in an order
// that is the same for every engine.
std::vector<double> audited_values(Engine& engine, const EngineUse& use, const SplitGraph& split,
                                   std::span<const Node> sources, std::size_t count,
                                   std::span<const double> checked) {
  const bool whole_columns = use.output == EngineOutput::kColumns;
  const std::size_t length = whole_columns ? split.training.rows().size() : kSumParts.size();
  std::vector<double> values(count * checked.size() * kParities.size() * length);
  const auto keep = [&](std::size_t source, std::size_t time, Parity parity,
                        std::span<const double> found) {
    const std::size_t k = std::ranges::find(checked, use.times[time]) - checked.begin();
    if (source >= count || k == checked.size()) return;
    std::ranges::copy(found,
                      values.begin() + ((source * checked.size() + k) * 2 + parity) * length);
  };

  if (whole_columns) {
    engine.walk(sources, use.times, [&](const Amplitudes& block) {
      for (std::size_t offset = 0; offset < block.count; ++offset) {
        for (const Parity parity : kParities)
          keep(block.first_source + offset, block.time, parity, block.column(parity, offset));
      }
    });
    return values;
  }
  const ColumnSumTable table = engine.column_sums(sources, use.times, split.held_out);
  for (std::size_t source = 0; source < count; ++source) {
    for (std::size_t time = 0; time < use.times.size(); ++time) {
      for (const Parity parity : kParities) {
        const ColumnSums& sums = table.at(source, time, parity);
        keep(source, time, parity, std::array{sums.total, sums.good, sums.correct});
      }
    }
  }
  return values;
}

double difference_between_engines(Engine& engine, const EngineUse& use, const SplitGraph& split,
                                  Range columns) {
  const EngineUse check = auditors_use(use, columns);
  const Node width = std::max(engine.block_width(), columns.size());
  const std::vector<Node> block =
      audited_nodes(split.training, {columns.begin, columns.begin + width});
  const std::size_t count = columns.size();
  const std::vector<double> found = audited_values(engine, use, split, block, count, check.times);
  const std::vector<double> expected =
      audited_values(*make_engine(split.training, check.engine), check, split,
                     std::span(block).first(count), count, check.times);
  // No value is NaN: the engines check that.
  double largest = 0;
  for (std::size_t i = 0; i < found.size(); ++i)
    largest = std::max(largest, std::abs(found[i] - expected[i]));
  return split.training.comm().max(largest);
}

}  // namespace

double audit(Engine& engine, const EngineUse& use, const SplitGraph& split, Range columns) {
  // Rounding adds up over the length of the walk, whatever the tolerance.
  const double limit = std::max({100 * use.engine.tolerance, 1e-10,
                                 1e-15 * spectral_radius_bound(split.training) * use.times.back()});
  double difference = 0;
  try {
    difference = difference_between_engines(engine, use, split, columns);
  } catch (const Error& error) {
    throw Error("audit failed: {}", error.what());
  }
  if (difference <= limit) return difference;
  throw Error("audit failed: the engines {} and {} differ by {:.1e}, more than {:.0e}",
              use.engine.name, engine_type(use.engine.name).auditor, difference, limit);
}

Cost audit_cost(const Workload& workload, const EngineUse& use, Range columns) {
  const auto cost_of = [&](const EngineUse& one) {
    const Cost each = column_cost(workload, one);
    return Cost{each.seconds * std::max(engine_type(one.engine.name).block_width, columns.size()),
                each.bytes};
  };
  const EngineUse check = auditors_use(use, columns);
  const Cost own = cost_of(use);
  const Cost auditors = cost_of(check);
  const double column_bytes =
      use.output == EngineOutput::kColumns ? 2 * sizeof(double) * workload.local_rows() : 0;
  return {own.seconds + auditors.seconds,
          own.bytes + auditors.bytes + 2 * column_bytes * columns.size() * check.times.size()};
}

}  // namespace qlp
