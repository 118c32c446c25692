// The network itself: labels, edges and folds. They pass through tasks like any other result, a
// stretch of rows at a time, so that merging needs neither the input file nor memory for it all.

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "graph/folds.h"
#include "plan/cost_model.h"
#include "plan/workspace.h"
#include "studies/studies.h"
#include "support/error.h"

namespace qlp {
namespace {

class NetworkStudy : public Study {
 public:
  std::string name() const override { return "network"; }

  std::vector<std::string> subjects(const InspectedNetwork& /*network*/) const override {
    return {""};
  }

  Digest inputs(const InspectedNetwork& network, const std::string& /*subject*/) const override {
    return digest_of(network.facts.labels, network.settings.seed, network.settings.folds);
  }

  std::vector<TaskSeries> cut(const InspectedNetwork& network,
                              const std::string& /*subject*/) const override {
    const double items_per_row = 1 + network.facts.mean_degree() / 2;
    const double row_seconds = 3e-7 * items_per_row;
    const Cut rule{.tasks = 1, .longest = static_cast<Node>(kItemsPerTask / items_per_row) + 1};
    return {{.splits = {Split::kWhole, 0},
             .bounds = cut_range(network.facts.nodes, row_seconds, rule),
             .seconds_each = row_seconds}};
  }

  double task_bytes(const InspectedNetwork& network,
                    const std::string& /*subject*/) const override {
    return write_bytes(network);
  }

  double write_bytes(const InspectedNetwork& network) const override {
    return 100 * std::min<double>(kItemsPerTask, network.facts.nodes + network.facts.edges);
  }

  Record run(const Task& task, Workspace& workspace) const override {
    const Network& network = workspace.network();
    const Settings& settings = workspace.config().settings;
    const std::vector<Edge> edges =
        workspace.group().concatenate(network.graph.local_edges(task.range));

    std::vector<std::int32_t> fold(settings.folds > 0 ? edges.size() : 0);
    const Folds folds(network.graph, settings.folds, settings.seed);
    using Indices = std::vector<std::int64_t>;
    const auto& first_edge = workspace.kept_for<Indices>(
        task, [&] { return std::make_shared<Indices>(first_edge_indices(network.graph)); });
    std::int64_t edge = first_edge[task.range.begin];
    for (std::int32_t& number : fold) number = folds.fold_of(edge++);

    std::string labels;
    for (const Node node : task.range.values()) labels.append(network.labels[node]).push_back('\0');

    Record record;
    record.put("edges", edges);
    record.put("fold", fold);
    record.put("labels", labels);
    return record;
  }

  void check(const InspectedNetwork& network, const Task& task,
             const Record& record) const override {
    const auto edges = record.get<Edge>("edges");
    const auto is_edge = [&](Edge edge) {
      return task.range.contains(edge.first) && edge.first < edge.second &&
             edge.second < network.facts.nodes;
    };
    const auto is_fold = [&](std::int32_t fold) {
      return network.settings.test_splits().contains(fold);
    };
    if (!std::ranges::all_of(edges, is_edge) || !std::ranges::is_sorted(edges) ||
        !std::ranges::all_of(record.get<std::int32_t>("fold"), is_fold)) {
      throw Error("the network's edges or folds are out of order or range");
    }
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    write_attributes(network, group);
    const std::size_t nodes = network.facts.nodes;
    const std::size_t edge_count = network.facts.edges;
    const auto labels =
        group.create_dataset("labels", h5::Type::kText, {nodes}, "node names, in canonical order");
    const auto edges = group.create_dataset("edges", h5::Type::kInt32, {edge_count, 2},
                                            "each edge once, as indices into labels");
    const auto fold =
        group.create_dataset("fold", h5::Type::kInt32, {edge_count},
                             "the fold that holds each edge out; -1 without cross-validation");
    std::size_t written = 0;
    for (const Task* task : outcomes.tasks) {
      const Record record = outcomes.load(*task);
      std::vector<const char*> names;
      const std::string& text = record.text("labels");
      for (std::size_t at = 0; at < text.size(); at = text.find('\0', at) + 1)
        names.push_back(&text[at]);
      labels.write(names, task->range.begin);

      const auto ends = record.get<std::int32_t>("edges");
      auto numbers = record.get<std::int32_t>("fold");
      numbers.resize(ends.size() / 2, Split::kWhole);
      edges.write(ends, written);
      fold.write(numbers, written);
      written += numbers.size();
    }
  }

 private:
  // Nodes and edges.
  static constexpr double kItemsPerTask = 200'000;

  static void write_attributes(const InspectedNetwork& network, const h5::Group& group) {
    const NetworkFacts& facts = network.facts;
    group.set_integer("nodes", facts.nodes);
    group.set_integer("edges", facts.edges);
    group.set_real("mean_degree", facts.mean_degree());
    group.set_integer("max_degree", facts.max_degree);
    group.set_text("origin", network.origin());
    group.set_text("input_hash", digest_of(facts.graph, facts.labels).hex());
    group.set_text("engine", network.settings.engine.name);
    group.set_real("tolerance", network.settings.engine.tolerance);
    group.set_integer("seed", network.settings.seed);
    group.set_integer("folds", network.settings.folds);
    group.set_integer("sources", network.source_count());
    if (network.settings.probes) group.set_integer("probes", *network.settings.probes);
    if (!network.model) {
      group.set_text("reading", network.reading_notes);
    } else if (is_random_model(network.model->name)) {
      group.set_text("model", network.model->name);
      group.set_real("model_mean_degree", network.model->mean_degree);
    }
  }
};

}  // namespace

const Study& network_study() {
  static const NetworkStudy study;
  return study;
}

}  // namespace qlp
