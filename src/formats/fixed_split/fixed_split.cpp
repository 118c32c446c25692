#include "formats/fixed_split/fixed_split.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/fixed_split/pair_array.h"
#include "formats/test_edges.h"
#include "formats/text/label_table.h"
#include "support/lists.h"

namespace qlp {
namespace {

// The rows of an edge list. Any other kind of file has no order, and gives each edge once.
LabelledPairs pairs_of(const NetworkFile& file) {
  const auto& [graph, labels] = file.network;
  const auto& layout = file.report.layout;
  const bool has_rows = graph.comm().any(layout && layout->shape == TableLayout::Shape::kEdges);
  return {labels, has_rows ? file.listed_rows : graph.comm().concatenate(graph.local_edges())};
}

// Reads validation edges or negatives. Their weights are never used, so they need not have any.
LabelledPairs read_table_of_pairs(NetworkFile& training, const TestFile& file,
                                  ReadSettings inherited, const char* rows = kRowsOfEdges) {
  inherited.erase("weights");
  const NetworkFile read = read_beside(training, file, std::move(inherited), {{kListsRows, rows}});
  training.report.notes.push_back(read.report.notes.front());
  return pairs_of(read);
}

LabelledPairs read_negatives(NetworkFile& training, const TestFile& file,
                             const ReadSettings& inherited) {
  const Comm comm = training.network.graph.comm();
  std::optional<LabelledPairs> array;
  comm.on_root([&] {
    array = read_pair_array(file.path, !sides_in_labels(training.network.labels).empty());
    const std::string sign =
        array ? sign_of_swapped_sides(training.network.labels, array->labels) : "";
    if (!sign.empty())
      throw InputError("{}: {}. Each pair must start with its left node", file.path.string(), sign);
  });
  if (!comm.any(array.has_value()))
    return read_table_of_pairs(training, file, inherited, kRowsOfNegatives);
  LabelledPairs negatives = std::move(array).value_or(LabelledPairs{});
  broadcast_labels(comm, negatives.labels);
  comm.broadcast(negatives.pairs);
  negatives.per_edge = comm.sum(negatives.per_edge);
  return negatives;
}

// Collective: gives the network an isolated node for each label that it lacks, and renumbers it.
void add_isolated_nodes(NetworkFile& file, std::initializer_list<const Labels*> others) {
  auto& [graph, labels] = file.network;
  Labels all = labels;
  for (const Labels* more : others) {
    const std::vector<Node> places = places_among(all, *more);
    for (Node node = 0; node < more->size(); ++node) {
      if (places[node] == kDropped) all.push_back((*more)[node]);
    }
  }
  if (all.size() == labels.size()) return;
  file.report.notes.push_back(counted(all.size() - labels.size(), "node") +
                              " that training lacks added as isolated");
  Renumbering sorted = renumber(all);
  const Comm comm = graph.comm();
  std::vector<Edge> edges = comm.concatenate(graph.local_edges());
  std::vector<double> weights;
  if (graph.is_weighted()) weights = comm.concatenate(graph.local_weights());
  for (Edge& edge : edges)
    edge = lower_first({sorted.places[edge.first], sorted.places[edge.second]});
  sort_with_weights(std::span(edges), std::span(weights));
  graph = Graph::from_edges(comm, all.size(), edges, weights);
  labels = std::move(sorted.labels);
  const bool had_sides = !std::exchange(file.sides, sides_in_labels(labels)).empty();
  if (had_sides && file.sides.empty())
    file.report.notes.emplace_back(
        "the two sides are ignored, since the added nodes are on neither");
}

// The pairs with the network's node numbers. A node that the network lacks becomes `kDropped`.
std::vector<Edge> in_network(LabelledPairs listed, const Labels& labels) {
  const std::vector<Node> places = places_among(labels, listed.labels);
  for (Edge& pair : listed.pairs) pair = {places[pair.first], places[pair.second]};
  return std::move(listed.pairs);
}

// If no label is in the training file, the two files probably number their nodes differently.
void check_shares_a_node(const Labels& training, const LabelledPairs& listed,
                         const TestFile& file) {
  const std::vector<Node> places = places_among(training, listed.labels);
  if (std::ranges::count(places, kDropped) < std::ssize(places)) return;
  throw InputError("{}: none of its nodes, such as {}, is in the training file, whose first is {}",
                   file.path.string(), excerpt(listed.labels[0]), excerpt(training[0]));
}

// A misspelt node is added as an isolated node, so its pairs score 0 and make the metrics look
// better. `named` are the labels in the files of edges.
void warn_of_unnamed_nodes(ReadReport& report, std::initializer_list<const Labels*> named,
                           const LabelledPairs& negatives, const TestFile& file) {
  std::vector<bool> is_named(negatives.labels.size());
  for (const Labels* labels : named) {
    const std::vector<Node> places = places_among(*labels, negatives.labels);
    for (std::size_t node = 0; node < places.size(); ++node)
      is_named[node] = is_named[node] || places[node] != kDropped;
  }
  const auto count = std::ranges::count_if(
      negatives.pairs, [&](Edge pair) { return !is_named[pair.first] || !is_named[pair.second]; });
  if (count == 0) return;
  const auto example =
      static_cast<Node>(std::find(is_named.begin(), is_named.end(), false) - is_named.begin());
  report.warnings.push_back(fmt::format(
      "{} of the {} pairs in {} have a node that no file of edges names, such as {}. They score 0, "
      "so if the labels do not match, the metrics are too high",
      count, negatives.pairs.size(), file.key, excerpt(negatives.labels[example])));
}

// Each negative in an edge's own list must keep one end of that edge. This catches lists that are
// in another order than the edges.
void check_lists_fit(const ListedPairs& listed, const Labels& labels, const TestFile& edges,
                     const TestFile& negatives) {
  if (listed.per_edge == 0) return;
  if (const std::size_t lists = listed.negatives.size() / listed.per_edge;
      lists != listed.edges.size()) {
    throw InputError("{}: the array has the shape [{}, {}, 2], but {} has {}. Each needs one list",
                     negatives.path.string(), lists, listed.per_edge, edges.path.string(),
                     counted(std::ssize(listed.edges), "edge"));
  }
  for (std::int64_t place = 0; place < std::ssize(listed.negatives); ++place) {
    const auto [u, v] = listed.edges[place / listed.per_edge];
    const auto [a, b] = listed.negatives[place];
    if (a == u || a == v || b == u || b == v) continue;
    throw InputError(
        "{}: pair [{}, {}] is {} and {}, which shares no node with its edge, {} and {}, in row {} "
        "of {}. The lists must be in the order of that file's rows",
        negatives.path.string(), place / listed.per_edge, place % listed.per_edge,
        excerpt(labels[a]), excerpt(labels[b]), excerpt(labels[u]), excerpt(labels[v]),
        place / listed.per_edge + 1, edges.path.string());
  }
}

// Warns of listed pairs that are loops, training edges, or test edges outside the test file. They
// are still ranked as they are listed, because published figures count them too.
class OverlapWarnings {
 public:
  // Collective. The network has its test edges by now.
  explicit OverlapWarnings(NetworkFile& file) : file_(file), all_(file.network.graph.gathered()) {}

  void check(const TestFile& source, std::span<const Edge> pairs, std::string_view noun) const {
    const std::vector<Edge>& test = file_.test_set.edges;
    std::int64_t in_training = 0;
    std::int64_t in_test = 0;
    std::int64_t loops = 0;
    for (const Edge pair : pairs) {
      loops += pair.first == pair.second;
      if (!all_.has_edge(pair.first, pair.second)) continue;
      ++(std::ranges::binary_search(test, lower_first(pair)) ? in_test : in_training);
    }
    std::vector<std::string> found;
    if (in_training > 0) found.push_back(counted(in_training, "training edge"));
    if (in_test > 0 && source.key != "test") found.push_back(counted(in_test, "test edge"));
    if (loops > 0) found.push_back(counted(loops, "loop"));
    if (found.empty()) return;
    file_.report.warnings.push_back(fmt::format(
        "the {} {} in {} include {}. They count as they are listed{}", pairs.size(), noun,
        source.key, fmt::join(found, ", "),
        source.key == "validation" && in_test > 0 ? ", so tuning sees part of the test" : ""));
  }

 private:
  NetworkFile& file_;
  Graph all_;
};

// Without negatives, validation edges are ranked among all candidate pairs, as test edges are.
void add_validation_edges(NetworkFile& file, const TestFile& source,
                          const ReadSettings& inherited) {
  TestSet& test = file.test_set;
  const Graph all = file.network.graph.gathered();
  std::vector<Edge> edges =
      in_network(read_table_of_pairs(file, source, inherited), file.network.labels);
  const std::int64_t unseen = std::erase_if(
      edges, [](Edge edge) { return edge.first == kDropped || edge.second == kDropped; });
  std::erase_if(edges, [](Edge edge) { return edge.first == edge.second; });
  std::ranges::transform(edges, edges.begin(), lower_first);
  sort_distinct(edges);
  const auto is_test = [&](Edge edge) { return std::ranges::binary_search(test.edges, edge); };
  const std::int64_t known = std::erase_if(
      edges, [&](Edge edge) { return all.has_edge(edge.first, edge.second) && !is_test(edge); });
  const std::string dropped =
      fmt::format("{} that are training edges too and {} with an end that the training input lacks",
                  known, unseen);
  if (edges.empty())
    throw InputError("{} leaves no edge to tune on: it has {}", source.path.string(), dropped);
  file.report.notes.push_back(counted(std::ssize(edges), "validation edge") + "; dropped " +
                              dropped);
  if (const std::int64_t shared = std::ranges::count_if(edges, is_test))
    file.report.warnings.push_back(fmt::format("validation has {}, so tuning sees part of the test",
                                               counted(shared, "test edge")));
  test.validation = std::move(edges);
}

// The edges and the negatives of the test or of the validation, before the network has all nodes.
struct UnmatchedPairs {
  const std::optional<TestFile>& edge_file;
  const std::optional<TestFile>& negative_file;
  LabelledPairs edges;
  LabelledPairs negatives;

  ListedPairs matched(const Labels& labels, const OverlapWarnings& warnings) && {
    const std::int64_t per_edge = negatives.per_edge;
    ListedPairs listed{in_network(std::move(edges), labels),
                       in_network(std::move(negatives), labels), per_edge};
    if (edge_file) warnings.check(*edge_file, listed.edges, "edges");
    if (!edge_file || !negative_file) return listed;
    check_lists_fit(listed, labels, *edge_file, *negative_file);
    warnings.check(*negative_file, listed.negatives, "negatives");
    return listed;
  }
};

}  // namespace

void add_split_files(NetworkFile& training, const SplitFiles& files,
                     const ReadSettings& inherited) {
  if (!files.test) return;
  if (!files.test_negatives) {
    add_test_file(training, *files.test, inherited);
    if (files.validation) add_validation_edges(training, *files.validation, inherited);
    return;
  }
  NetworkFile test_network =
      read_beside(training, *files.test, inherited, {{kListsRows, kRowsOfEdges}});
  UnmatchedPairs test{files.test, files.test_negatives, pairs_of(test_network)};
  UnmatchedPairs validation{files.validation, files.validation_negatives};
  if (files.validation)
    validation.edges = read_table_of_pairs(training, *files.validation, inherited);
  for (UnmatchedPairs* part : {&test, &validation}) {
    if (part->edge_file)
      check_shares_a_node(training.network.labels, part->edges, *part->edge_file);
    if (!part->negative_file) continue;
    part->negatives = read_negatives(training, *part->negative_file, inherited);
    check_shares_a_node(training.network.labels, part->negatives, *part->negative_file);
    warn_of_unnamed_nodes(training.report,
                          {&training.network.labels, &test.edges.labels, &validation.edges.labels},
                          part->negatives, *part->negative_file);
  }
  add_isolated_nodes(training, {&test.edges.labels, &test.negatives.labels,
                                &validation.edges.labels, &validation.negatives.labels});
  add_test_network(training, std::move(test_network), *files.test);
  const OverlapWarnings warnings(training);
  training.test_set.listed_test = std::move(test).matched(training.network.labels, warnings);
  const ListedCounts listed = training.test_set.listed_test.counts();
  training.report.notes.push_back(fmt::format("the ranking drops nothing, and has {} and {}",
                                              counted(listed.edges, "listed edge"),
                                              counted(listed.negatives, "negative")));
  training.test_set.listed_validation =
      std::move(validation).matched(training.network.labels, warnings);
}

}  // namespace qlp
