#include "formats/test_file.h"

#include <algorithm>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "formats/table/column_names.h"
#include "formats/test_edges.h"
#include "formats/weights/scaling.h"
#include "support/error.h"

namespace qlp {
namespace {

// The kind of node that a column's name stands for. "Item", "item_id" and "#item" give one kind, as
// do the two ends of one of Neo4j's id spaces.
std::string kind_named(std::string_view name) {
  const std::string plain = plain_name(id_space(name).empty() ? name : id_space(name));
  return plain.substr(0, plain.size() - (plain.ends_with("id") ? 2 : 0));
}

// The test file's columns that have the names of the training file's node columns, as a value of
// the option `columns`. Empty if there are no such columns, or if they are the columns in use.
std::string columns_named_alike(const ReadReport& training, const ReadReport& test) {
  if (!training.layout || !test.layout) return {};
  const auto& names = test.layout->names;
  NodeColumns columns{};
  for (const int side : {0, 1}) {
    const std::string name = training.layout->name(training.layout->columns[side]);
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, kind_named(name), kind_named);
    if (kind_named(name).empty() || found == names.end()) return {};
    columns[side] = found - names.begin();
  }
  if (columns == test.layout->columns || columns[0] == columns[1]) return {};
  return fmt::format("{},{}", columns[0] + 1, columns[1] + 1);
}

// The test file's column that has the name of the training file's weights, as a value of the option
// `weights`. Empty if there is no such column, or if it is the column in use.
std::string weights_named_alike(const ReadReport& training, const ReadReport& test) {
  if (!training.layout || !test.layout || !training.layout->weights) return {};
  const std::string name = training.layout->name(*training.layout->weights);
  const auto& names = test.layout->names;
  const std::size_t column = std::ranges::find(names, name) - names.begin();
  if (name.empty() || column == names.size() || column == test.layout->weights) return {};
  return std::to_string(column + 1);
}

// A test file often has pairs that a column marks as no edges, as examples for a classifier. Such a
// file is refused. The exception is when the training file has such marks too, and either the marks
// may be the signs of edges or the user picked the columns.
void refuse_non_edges(const ReadReport& training, const ReadReport& test, const TestFile& file,
                      bool has_columns) {
  if (!test.layout || !test.layout->verdicts || !test.non_edges.are_labelled ||
      (training.non_edges.are_labelled && (test.non_edges.may_be_signs || has_columns)))
    return;
  throw InputError(
      "{}: a column may say which pairs are edges, and the others are no test edges. To drop them, "
      "write {} = {{ path = \"...\", where = \"{}\" }}; to keep them, where = \"{} != other\"",
      file.path.string(), file.key, test.non_edges.where, *test.layout->verdicts + 1);
}

void refuse_swapped_sides(const Labels& training, const NetworkFile& test, const TestFile& file) {
  if (!test.report.layout || test.report.layout->shape != TableLayout::Shape::kEdges) return;
  const std::string sign = sign_of_swapped_sides(training, test.network.labels);
  if (sign.empty()) return;
  const auto [first, second] = test.report.layout->columns;
  throw InputError(
      "{}: {}. Settle their order with {} = {{ path = \"...\", columns = [{}, {}] }}, or with [{}, "
      "{}]",
      file.path.string(), sign, file.key, second + 1, first + 1, first + 1, second + 1);
}

}  // namespace

std::string sign_of_swapped_sides(const Labels& training, const Labels& labels) {
  const Sides sides = sides_in_labels(labels);
  if (sides.empty()) return {};
  std::unordered_set<std::string_view> known;
  for (Node node = 0; node < training.size(); ++node) known.insert(training[node]);
  int unknown = 0;
  int unknown_if_swapped = 0;
  for (Node node = 0; node < labels.size(); ++node) {
    const std::string_view name = labels[node].substr(kSidePrefixes[sides[node]].size());
    unknown += !known.contains(labels[node]);
    unknown_if_swapped += !known.contains(std::string(kSidePrefixes[1 - sides[node]]).append(name));
  }
  if (unknown < 3 || 4 * unknown_if_swapped > unknown) return {};
  return fmt::format(
      "the training file lacks {} of its nodes, but only {} if its sides are swapped", unknown,
      unknown_if_swapped);
}

NetworkFile read_beside(NetworkFile& training, const TestFile& file, ReadSettings inherited,
                        const ReadSettings& further) {
  inherited.erase("largest_component");
  ReadSettings settings = file.reading.value_or(inherited);
  for (const auto& [key, value] : further) settings[key] = value;
  const bool has_columns = settings.contains("columns");
  const bool has_own_columns = file.reading && has_columns;
  std::string keys;
  for (const auto& [key, value] : file.reading ? ReadSettings() : inherited)
    keys += (keys.empty() ? "" : ", ") + key;
  const Comm comm = training.network.graph.comm();
  const bool has_weights = ReadChoices::from(settings).weights == true;
  if (has_weights && training.report.weight_source.empty()) {
    throw InputError(
        "{}: the test file is read with weights, but the training file is not. Give the key "
        "weights to both, or to the training file alone",
        file.path.string());
  }
  const auto read = [&] {
    try {
      return read_network(comm, file.path, settings, WeightScale::kAsGiven);
    } catch (const InputError& error) {
      const std::string_view message = error.what();
      if (keys.empty() && message.find(" --") == message.npos) throw;
      const bool may_lack_weights =
          has_weights && !file.reading && message.find("weight") != message.npos;
      throw InputError(
          "{}. It takes {} from the training file; for options of its own, write {} = "
          "{{ path = \"...\", OPTION = ... }}{}",
          message, keys.empty() ? "its options" : keys, file.key,
          may_lack_weights
              ? R"(. If it has no weights, write test = { path = "...", weights = false })"
              : "");
    }
  };
  // The first reading shows the file's header and labels. The file is read again wherever these
  // call for other settings. Only the root has the layouts, so it broadcasts what it finds.
  NetworkFile test = read();
  std::string columns = columns_named_alike(training.report, test.report);
  comm.broadcast(columns);
  if (!columns.empty() && !has_own_columns) {
    settings["columns"] = columns;
    test = read();
  }
  std::string weight_column = file.reading ? "" : weights_named_alike(training.report, test.report);
  comm.broadcast(weight_column);
  if (!weight_column.empty()) {
    settings["weights"] = weight_column;
    test = read();
  }
  const auto has_prefixes = [](const NetworkFile& one) {
    return !sides_in_labels(one.network.labels).empty();
  };
  // The training file may have declared its sides in a way that the test file does not repeat.
  if (has_prefixes(training) && !has_prefixes(test) && settings.emplace("bipartite", "true").second)
    test = read();
  comm.on_root([&] {
    refuse_non_edges(training.report, test.report, file, has_columns);
    if (!has_own_columns) refuse_swapped_sides(training.network.labels, test, file);
  });
  for (const std::string& warning : test.report.warnings)
    training.report.warnings.push_back(fmt::format("in the {} file, {}", file.key, warning));
  test.report.notes = {fmt::format("{} file read as ({}){}", file.key, test.report.summary(),
                                   keys.empty() ? "" : " with the training file's " + keys)};
  return test;
}

void add_test_network(NetworkFile& training, NetworkFile test, const TestFile& file) {
  const Graph& graph = test.network.graph;
  add_test_edges(training, {.labels = std::move(test.network.labels),
                            .edges = graph.comm().concatenate(graph.local_edges()),
                            .weights = test.report.weight_source.empty()
                                           ? std::vector<double>()
                                           : graph.comm().concatenate(graph.local_weights()),
                            .origin = "the test file " + file.path.string()});
  if (!training.report.weight_source.empty())
    scale_weights(training, WeightScale::kLargestIsOne, file.path);
  training.report.notes.push_back(test.report.notes.front());
}

}  // namespace qlp
