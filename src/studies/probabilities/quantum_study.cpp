// The probabilities of even and odd over the t grid: sums over the columns of cos(At) and sin(At),
// from every start node or from a random sample of them.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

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

  std::vector<std::string> subjects(const InspectedNetwork& /*network*/) const override {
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
    return {{.kind = kColumns,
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
    const std::vector<Node> sources = start_nodes(workspace.config(), task);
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
    return 4.0 * sizeof(Probabilities) * network.settings.t.size() *
           network.settings.all_splits().size();
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    const std::vector<double>& t = network.settings.t;
    group.write("t", t, {t.size()}, "duration of the quantum walk").make_scale("t");
    std::array<ProbabilityTable, 2> tables;
    for (const Parity parity : kParities)
      tables[parity] = {kParityNames[parity], t.size(), is_estimated(network)};

    for (const int split : network.settings.all_splits().values()) {
      std::vector<ColumnSample> merged(2 * t.size());
      for (const Task* task : outcomes.of(split, kColumns)) {
        const auto samples = outcomes.load(*task).get<ColumnSample>("samples");
        for (std::size_t i = 0; i < merged.size(); ++i) merged[i].merge(samples[i]);
      }
      for (std::size_t i = 0; i < merged.size(); ++i)
        tables[i % 2].values.push_back(merged[i].means(network.facts.nodes));
    }
    for (const ProbabilityTable& table : tables) table.write(group);
  }

  std::string summary_caption() const override { return precision_caption(); }
  std::vector<std::string> summary_header() const override { return precision_header(); }
  TableRows summary_rows(const InspectedNetwork& network, const h5::Group& group) const override {
    return precision_rows(network, group);
  }

 private:
  static constexpr int kColumns = 0;
  // A task holds the sums of all its columns at once.
  static constexpr Node kMostColumns = 1024;

  static bool is_estimated(const InspectedNetwork& network) {
    return network.source_count() < network.facts.nodes;
  }

  // Each graph draws its own sample, so that the folds' errors are independent.
  static std::vector<Node> start_nodes(const InspectedNetwork& network, const Task& task) {
    std::vector<Node> nodes = task.range.values();
    if (!is_estimated(network)) return nodes;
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
