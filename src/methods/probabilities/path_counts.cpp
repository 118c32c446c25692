#include "methods/probabilities/path_counts.h"

#include <numeric>

#include "support/random.h"

namespace qlp {
namespace {

// Ranks that share a matrix take several columns at once, to spread the cost of each exchange.
Node columns_per_exchange(const Graph& graph, Node when_shared) {
  return graph.comm().size() == 1 ? 1 : when_shared;
}

void add_entry(ColumnSums& plain, ColumnSums& squared, double ColumnSums::*part, double value) {
  plain.*part += value;
  squared.*part += value * value;
}

}  // namespace

PathCounter::PathCounter(const Split& split)
    : split_(split), product_(split.training), dense_(split.training.rows().size()) {}

// Counts are whole numbers, so subtracting the bad ones from the total loses nothing.
void PathCounter::add_two_step_sums(std::span<const Node> sources, PathSums& table) {
  const Graph& graph = split_.training;
  const NodeRange rows = graph.rows();
  const SparseColumns edges = adjacency_columns(graph, sources);
  const SparseColumns held_out = adjacency_columns(split_.held_out, sources);
  const SparseColumns a2 = product_(edges);

  std::vector<double> a3;  // at the marked entries
  std::vector<bool> is_held_out;
  for (std::size_t column = 0; column < sources.size(); ++column) {
    ColumnSums plain;
    ColumnSums squared;
    for (const auto [row, paths] : a2[column]) {
      dense_[row - rows.begin] = paths;
      add_entry(plain, squared, &ColumnSums::total, paths);
      table[kA3].total += paths * graph.degree(row);
    }
    const auto visit_marked = [&](Node row, bool correct) {
      const double paths = rows.contains(row) ? dense_[row - rows.begin] : 0;
      add_entry(plain, squared, correct ? &ColumnSums::correct : &ColumnSums::good, paths);
      double longer_paths = 0;
      for (const Node via : product_.local_neighbours(row))
        longer_paths += dense_[via - rows.begin];
      a3.push_back(longer_paths);
      is_held_out.push_back(correct);
    };
    visit_marked(sources[column], false);
    for (const auto entry : edges[column]) visit_marked(entry.row, false);
    for (const auto entry : held_out[column]) visit_marked(entry.row, true);
    for (const auto entry : a2[column]) dense_[entry.row - rows.begin] = 0;

    table[kA2] += {plain.total, plain.total - plain.good, plain.correct};
    table[kA2Squared] += {squared.total, squared.total - squared.good, squared.correct};
  }

  graph.comm().sum_each(a3);
  if (!graph.comm().is_root()) return;
  for (std::size_t entry = 0; entry < a3.size(); ++entry) {
    if (is_held_out[entry]) {
      add_entry(table[kA3], table[kA3Squared], &ColumnSums::correct, a3[entry]);
    } else {
      table[kA3].good -= a3[entry];
      table[kA3Squared].total += a3[entry] * a3[entry];
    }
  }
}

PathSums PathCounter::two_step_sums(NodeRange sources) {
  PathSums table;
  const Node batch = columns_per_exchange(split_.training, 64);
  for (Node first = sources.begin; first < sources.end; first += batch) {
    add_two_step_sums(NodeRange{first, std::min(first + batch, sources.end)}.nodes(), table);
  }
  table[kA3].good += table[kA3].total;
  for (ColumnSums& sums : table) {
    for (const auto part : kSumParts) sums.*part = split_.training.comm().sum(sums.*part);
  }
  return table;
}

std::vector<double> PathCounter::a3_squared_good(std::span<const Node> sources) {
  const Graph& graph = split_.training;
  const NodeRange rows = graph.rows();
  const std::size_t batch = columns_per_exchange(graph, 4);
  std::vector<double> good;
  for (std::size_t first = 0; first < sources.size(); first += batch) {
    const auto nodes = sources.subspan(first, std::min(batch, sources.size() - first));
    const SparseColumns a3 =
        product_(product_(adjacency_columns(graph, nodes)).gathered(graph.comm()));
    for (std::size_t column = 0; column < nodes.size(); ++column) {
      const auto mark_edges = [&](double mark) {
        for (const Node row : product_.local_neighbours(nodes[column]))
          dense_[row - rows.begin] = mark;
      };
      mark_edges(1);
      double sum = 0;
      for (const auto [row, paths] : a3[column]) {
        if (row != nodes[column] && dense_[row - rows.begin] == 0) sum += paths * paths;
      }
      mark_edges(0);
      good.push_back(sum);
    }
  }
  graph.comm().sum_each(good);
  return good;
}

std::vector<WeightedSource> draw_by_paths(const Graph& graph, Digest key, NodeRange draws) {
  std::vector<double> paths(graph.node_count(), 1);
  for (int step = 0; step < 3; ++step) paths = times_adjacency(graph, paths);
  std::vector<double> cumulative(paths.size());
  std::partial_sum(paths.begin(), paths.end(), cumulative.begin());

  std::vector<WeightedSource> drawn;
  for (const Node draw : draws.nodes()) {
    const double point = Random(key, draw).uniform() * cumulative.back();
    const auto node =
        static_cast<Node>(std::ranges::upper_bound(cumulative, point) - cumulative.begin());
    drawn.push_back({node, paths[node] / cumulative.back()});
  }
  return drawn;
}

}  // namespace qlp
