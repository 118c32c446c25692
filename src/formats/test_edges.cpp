#include "formats/test_edges.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <span>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "formats/label_checks.h"
#include "formats/simple_edges.h"
#include "formats/text/scanning.h"
#include "formats/text/times.h"
#include "formats/weights/scaling.h"
#include "support/error.h"

namespace qlp {
namespace {

// Each edge once, at its earliest time, in canonical order.
std::vector<TimedEdge> first_rows(std::vector<TimedEdge> rows) {
  std::erase_if(rows, [](const TimedEdge& row) { return row.edge.first == row.edge.second; });
  for (auto& [edge, time] : rows) edge = lower_first(edge);
  std::ranges::sort(rows, {}, [](const TimedEdge& row) { return std::tuple(row.edge, row.time); });
  const auto same_edge = [](const TimedEdge& a, const TimedEdge& b) { return a.edge == b.edge; };
  rows.erase(std::unique(rows.begin(), rows.end(), same_edge), rows.end());
  return rows;
}

// The time from which on edges are test edges. `edges` must not be empty.
double time_of_cut(std::vector<TimedEdge> edges, double test_share) {
  // The last factor keeps rounding from turning a product such as (1 - 0.9) × 10 into 0.999….
  const auto place = static_cast<std::size_t>((1 - test_share) * edges.size() * (1 + 1e-13));
  const auto cut = edges.begin() + std::min(place, edges.size() - 1);
  std::ranges::nth_element(edges, cut, {}, &TimedEdge::time);
  return cut->time;
}

// Edges with one weight for each, or with none.
struct WeightedEdges {
  std::vector<Edge> edges;
  std::vector<double> weights;

  void add(Edge edge, std::span<const double> from, std::size_t index) {
    edges.push_back(edge);
    if (!from.empty()) weights.push_back(from[index]);
  }
  // Puts them in canonical order, without loops and repeats.
  void simplify(Node nodes) {
    ReadReport unused;
    simplify_edges(edges, weights, nodes, unused);
  }
  std::vector<double> weights_of(std::span<const Edge> some, Node nodes) const {
    return largest_weights(some, edges, weights, nodes);
  }
};

// Returns the test set, and the weights of its edges if `input` has weights.
std::pair<TestSet, std::vector<double>> match_with_training(const TestInput& input,
                                                            const Labels& labels,
                                                            std::span<const Edge> training) {
  const std::vector<Node> places = places_among(labels, input.labels);
  const auto renumbered = [&](std::span<const Edge> edges, std::span<const double> weights) {
    WeightedEdges kept;
    for (std::size_t e = 0; e < edges.size(); ++e) {
      const Edge edge{places[edges[e].first], places[edges[e].second]};
      if (edge.first != kDropped && edge.second != kDropped) kept.add(edge, weights, e);
    }
    kept.simplify(labels.size());
    return kept;
  };
  const WeightedEdges matched = renumbered(input.edges, input.weights);
  TestSet test{.latest_training = renumbered(input.latest_training, {}).edges};
  std::ranges::set_difference(matched.edges, training, std::back_inserter(test.edges));
  test.known = std::ssize(matched.edges) - std::ssize(test.edges);
  test.unseen = std::ssize(input.edges) - std::ssize(matched.edges);
  std::vector<double> weights = matched.weights_of(test.edges, labels.size());
  if (!test.edges.empty()) return {std::move(test), std::move(weights)};

  const auto unknown = std::ranges::find(places, kDropped);
  throw InputError(
      "{} leaves no edge to test on: {} are training edges too, and {} have an end that the "
      "training input lacks{}",
      input.origin, test.known, test.unseen,
      unknown == places.end()
          ? ""
          : ", such as " + excerpt(input.labels[static_cast<Node>(unknown - places.begin())]));
}

// Collective: the weights of `all`, which are the edges of `training` and those of its test set.
std::vector<double> merged_weights(NetworkFile& training, std::span<const Edge> all,
                                   std::vector<double> test_weights) {
  const Graph& graph = training.network.graph;
  const std::vector<Edge>& test = training.test_set.edges;
  graph.comm().broadcast(test_weights);
  // All weights are later divided by the largest. A test edge that was heavier than every training
  // edge would thus change the training weights.
  const double largest = heaviest_edge_weight(graph);
  if (const auto heavier =
          std::ranges::count_if(test_weights, [&](double w) { return w > largest; }))
    training.report.notes.push_back(
        fmt::format("{} cut to the training network's largest weight, {}",
                    counted(heavier, "test edge"), largest));
  if (test_weights.empty()) {
    test_weights.assign(test.size(), largest);
    training.report.notes.push_back(fmt::format(
        "the test edges have no weights, so they take the training network's largest, {}",
        largest));
  }
  const std::vector<double> own = graph.comm().concatenate(graph.local_weights());
  std::vector<double> weights(all.size());
  for (std::size_t e = 0, tested = 0; e < all.size(); ++e) {
    const bool is_test = tested < test.size() && all[e] == test[tested];
    weights[e] = is_test ? std::min(test_weights[tested], largest) : own[e - tested];
    tested += is_test;
  }
  return weights;
}

}  // namespace

std::vector<Node> places_among(const Labels& known, const Labels& labels) {
  std::unordered_map<std::string_view, Node> wanted(labels.size());
  for (Node node = 0; node < labels.size(); ++node) wanted.emplace(labels[node], node);
  std::vector<Node> places(labels.size(), kDropped);
  for (Node node = 0; node < known.size(); ++node) {
    if (const auto found = wanted.find(known[node]); found != wanted.end())
      places[found->second] = node;
  }
  if (std::ranges::count(places, kDropped) == 0) return places;
  // One file may write 1e+05 or 100000.0 where the other has 100000.
  const std::vector<std::string> plain = in_plain_digits(known);
  std::unordered_map<std::string_view, Node> by_value(plain.size());
  for (Node node = 0; node < known.size(); ++node) by_value.emplace(plain[node], node);
  for (Node node = 0; node < labels.size(); ++node) {
    const auto found = by_value.find(in_plain_digits(labels[node]));
    if (places[node] == kDropped && found != by_value.end()) places[node] = found->second;
  }
  return places;
}

TestInput cut_by_time(ParsedNetwork& parsed, double test_share, const std::string& file_name) {
  const std::vector<TimedEdge> rows = std::exchange(parsed.rows, {});
  const std::vector<double> row_weights = std::exchange(parsed.row_weights, {});
  std::vector<TimedEdge> edges = first_rows(rows);
  if (edges.empty()) throw InputError("{}: there is no edge to split by time", file_name);
  const double cut = time_of_cut(edges, test_share);
  const std::string when =
      parsed.times_are_dates ? date_text(cut) : fmt::format("the time {}", cut);
  const std::size_t late =
      std::erase_if(edges, [&](const TimedEdge& edge) { return edge.time >= cut; });
  if (edges.empty()) {
    throw InputError(
        "{}: no edge is earlier than the cut, at {}, so none is left to train on. Check "
        "time_column, or lower test_share",
        file_name, when);
  }
  parsed.report.notes.push_back(
      fmt::format("cut at {}, before {} of {} edges", when, late, late + edges.size()));

  TestInput later{.labels = parsed.labels, .origin = "the split of " + file_name + " by time"};
  std::vector<bool> is_early(parsed.labels.size());
  WeightedEdges early_rows;
  WeightedEdges late_rows;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto [edge, time] = rows[row];
    if (time >= cut) {
      late_rows.add(edge, row_weights, row);
    } else {
      is_early[edge.first] = is_early[edge.second] = true;
      if (!row_weights.empty()) early_rows.add(edge, row_weights, row);
    }
  }
  late_rows.simplify(later.labels.size());
  later.edges = std::move(late_rows.edges);
  later.weights = std::move(late_rows.weights);

  const double inner_cut = time_of_cut(edges, test_share);
  parsed.edges.clear();
  for (const auto [edge, time] : edges) {
    parsed.edges.push_back(edge);
    if (time >= inner_cut) later.latest_training.push_back(edge);
  }
  parsed.weights = std::exchange(early_rows, {}).weights_of(parsed.edges, parsed.labels.size());
  parsed.keep_nodes(is_early);
  return later;
}

void add_test_edges(NetworkFile& file, const TestInput& input) {
  Graph& graph = file.network.graph;
  const Labels& labels = file.network.labels;
  const Comm comm = graph.comm();
  const std::vector<Edge> training = comm.concatenate(graph.local_edges());
  TestSet& test = file.test_set;
  std::vector<double> weights;
  comm.on_root([&] { std::tie(test, weights) = match_with_training(input, labels, training); });
  comm.broadcast(test.edges);
  comm.broadcast(test.latest_training);
  // A sum hands on the root's counts, since those of the other ranks are zero.
  test.known = comm.sum(test.known);
  test.unseen = comm.sum(test.unseen);

  const std::vector<std::int32_t> degrees = graph.degrees();
  const auto isolated = std::ranges::count_if(
      test.edges, [&](Edge edge) { return degrees[edge.first] == 0 || degrees[edge.second] == 0; });
  file.report.notes.push_back(fmt::format(
      "{}, of which {} touch a node that is isolated in training; dropped {} that are training "
      "edges too and {} with an end that the training input lacks",
      counted(std::ssize(test.edges), "test edge"), isolated, test.known, test.unseen));

  std::vector<Edge> all(training.size() + test.edges.size());
  std::ranges::merge(training, test.edges, all.begin());
  if (!file.report.weight_source.empty()) weights = merged_weights(file, all, std::move(weights));
  graph = Graph::from_edges(comm, labels.size(), all, weights);
}

}  // namespace qlp
