// The probabilities of even and odd over the t grid: sums over the columns of cos(At) and sin(At),
// from every start node or from a random sample of them.

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "graph/node_orders.h"
#include "methods/probabilities/column_sample.h"
#include "plan/cost_model.h"
#include "plan/migration/released_tasks.h"
#include "plan/workspace.h"
#include "studies/probabilities/precision_summary.h"
#include "studies/probabilities/probability_table.h"
#include "studies/studies.h"
#include "support/error.h"
#include "support/random.h"

namespace qlp {
namespace {

class QuantumStudy : public Study {
 public:
  std::string name() const override { return "quantum"; }

  std::vector<std::string> subjects(const InspectedNetwork& network) const override {
    if (network.settings.probes) return {};
    return {""};
  }

  Digest inputs(const InspectedNetwork& network, const std::string& /*subject*/) const override {
    const Settings& settings = network.settings;
    return digest_of(settings.t, settings.engine.name, settings.engine.tolerance,
                     network.source_count(), is_estimated(network) ? settings.seed : 0);
  }

  std::optional<EngineUse> engine_use(const InspectedNetwork& network,
                                      const std::string& /*subject*/) const override {
    EngineUse use{network.settings.engine, EngineOutput::kColumnSums, network.settings.t};
    use.engine.planned_sources = network.source_count();
    return use;
  }

  std::vector<TaskSeries> cut(const InspectedNetwork& network,
                              const std::string& subject) const override {
    const double seconds = column_cost(network.workload(), *engine_use(network, subject)).seconds;
    const Cut rule{.multiple = engine_type(network.settings.engine.name).block_width,
                   .longest = kMostColumns};
    return {{.kind = wants_patches(network) ? kPatches : kColumns,
             .splits = network.settings.all_splits(),
             .bounds = cut_range(network.source_count(), seconds, rule),
             .seconds_each = seconds}};
  }

  double task_bytes(const InspectedNetwork& network, const std::string& subject) const override {
    const double table = 2.0 * sizeof(ColumnSums) * network.settings.t.size() *
                         std::min(kMostColumns, network.source_count());
    return column_cost(network.workload(), *engine_use(network, subject)).bytes + table;
  }

  Record run(const Task& task, Workspace& workspace) const override {
    Record record;
    // The job has passed its own audits by now, and the runner records how well.
    if (task.kind() == kReleasedAuditKind) return record;
    const std::vector<Node> sources = start_nodes(task, workspace);
    const ColumnSumTable table = workspace.engine().column_sums(
        sources, workspace.config().settings.t, workspace.split().held_out);
    const auto reduce = is_estimated(workspace.config()) ? sample_columns : sum_columns;
    record.put("samples", reduce(table, sources.size()));
    return record;
  }

  void check(const InspectedNetwork& network, const Task& task,
             const Record& record) const override {
    if (task.kind() == kReleasedAuditKind) return;
    const Settings& settings = network.settings;
    const double slack =
        probability_slack(settings.engine.tolerance, network.facts.max_degree, settings.t.back());
    const auto samples = record.get<ColumnSample>("samples");
    if (samples.size() != 2 * settings.t.size()) throw Error("an outcome lacks some of its times");
    for (const ColumnSample& sample : samples) sample.check(task.range.size());
    for (std::size_t i = 0; i < samples.size(); i += 2)
      check_column_sums(samples[i + kEven].sum, samples[i + kOdd].sum, task.range.size(), slack);
  }

  double write_bytes(const InspectedNetwork& network) const override {
    return walk_table_bytes(network.settings);
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    const auto on_split = [&](int split) {
      std::vector<ColumnSample> merged(2 * network.settings.t.size());
      for (const int kind : {kColumns, kPatches}) {
        for (const Task* task : outcomes.of(split, kind)) {
          const auto samples = outcomes.load(*task).get<ColumnSample>("samples");
          for (std::size_t i = 0; i < merged.size(); ++i) merged[i].merge(samples[i]);
        }
      }
      std::vector<Probabilities> means(merged.size());
      for (std::size_t i = 0; i < means.size(); ++i)
        means[i] = merged[i].means(network.facts.nodes);
      return means;
    };
    write_walk_tables(network.settings,
                      is_estimated(network) ? Accuracy::kFromSources : Accuracy::kExact, on_split,
                      group);
  }

  std::string summary_caption() const override { return precision_caption(); }
  std::vector<std::string> summary_header() const override { return precision_header(); }
  TableRows summary_rows(const InspectedNetwork& network, const h5::Group& group) const override {
    return precision_rows(network, group);
  }

 private:
  // A range of kColumns counts nodes, or draws of them. One of kPatches counts places in
  // `patch_order`. Between them is `kReleasedAuditKind`.
  static constexpr int kColumns = 0;
  static constexpr int kPatches = 2;
  static constexpr Node kPatchSize = 16;
  // A task holds the sums of all its columns at once.
  static constexpr Node kMostColumns = 1024;

  static bool is_estimated(const InspectedNetwork& network) {
    return network.source_count() < network.facts.nodes;
  }

  // Where walks stay near their start, a block of near nodes reaches fewer rows. That order costs
  // little, so it is taken wherever the first hops suggest that it may pay.
  static bool wants_patches(const InspectedNetwork& network) {
    return !is_estimated(network) && network.settings.ranks_per_matrix == 1 &&
           network.facts.reach.share_within(16) < 0.5;
  }

  static std::vector<Node> start_nodes(const Task& task, Workspace& workspace) {
    if (task.kind() == kPatches) {
      const auto& order = workspace.kept_for<std::vector<Node>>(task, [&] {
        const Graph& graph = workspace.split().training;
        // A folder may have been begun with another ranks_per_matrix.
        return std::make_shared<std::vector<Node>>(graph.comm().size() == 1
                                                       ? patch_order(graph, kPatchSize)
                                                       : patch_order(graph.gathered(), kPatchSize));
      });
      return {order.begin() + task.range.begin, order.begin() + task.range.end};
    }
    const InspectedNetwork& network = workspace.config();
    std::vector<Node> nodes = task.range.values();
    if (!is_estimated(network)) return nodes;
    // Each graph draws its own sample, so that the folds' errors are independent.
    const Permutation shuffle(
        digest_of(network.settings.seed, network.facts.graph, "sources", task.split.index()),
        network.facts.nodes);
    for (Node& node : nodes) node = static_cast<Node>(shuffle(node));
    return nodes;
  }
};

}  // namespace

const Study& quantum_study() {
  static const QuantumStudy study;
  return study;
}

}  // namespace qlp
