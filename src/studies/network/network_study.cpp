// The network itself: labels, edges and folds. They pass through tasks like any other result, a
// stretch of rows at a time, so that merging needs neither the input file nor memory for it all.

#include "plan/cost_model.h"
#include "plan/workspace.h"

namespace qlp {
namespace {

class NetworkStudy : public Study {
 public:
  std::string name() const override { return "network"; }

  std::vector<Task> plan(const InspectedNetwork& network) const override {
    constexpr double kItemsPerTask = 200'000;
    const double items_per_row = 1 + network.facts.mean_degree() / 2;
    const double seconds_per_row = 3e-7 * items_per_row;
    const Cut cut{.tasks = 1, .longest = static_cast<Node>(kItemsPerTask / items_per_row) + 1};
    std::vector<Task> tasks;
    for (const NodeRange rows : cut_range(network.facts.nodes, seconds_per_row, cut)) {
      tasks.push_back(
          {.range = rows, .seconds = rows.size() * seconds_per_row, .bytes = 100 * kItemsPerTask});
    }
    return tasks;
  }

  Digest inputs(const InspectedNetwork& network, const Task& /*task*/) const override {
    return digest_of(network.facts.labels, network.settings.seed, network.settings.folds);
  }

  Record run(const Task& task, Workspace& workspace) const override {
    const Network& network = workspace.network();
    const Settings& settings = workspace.config().settings;
    const std::vector<Edge> edges =
        workspace.group().concatenate(network.graph.local_edges(task.range));

    std::vector<std::int32_t> fold(settings.folds > 0 ? edges.size() : 0);
    const Folds folds(network.graph, settings.folds, settings.seed);
    std::int64_t edge = first_edge_indices(network.graph)[task.range.begin];
    for (std::int32_t& number : fold) number = folds.fold_of(edge++);

    std::string labels;
    for (const Node node : task.range.nodes()) labels.append(network.labels[node]).push_back('\0');

    Record record;
    record.put("edges", edges);
    record.put("fold", fold);
    record.put("labels", labels);
    return record;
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
      numbers.resize(ends.size() / 2, kWholeGraph);
      edges.write(ends, written);
      fold.write(numbers, written);
      written += numbers.size();
    }
  }

 private:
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
    group.set_integer("sources", source_count(network));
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
