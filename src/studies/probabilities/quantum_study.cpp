// The probabilities of even and odd over the t grid, and the audit of the engines.

#include "plan/cost_model.h"
#include "plan/workspace.h"
#include "studies/probabilities/precision_summary.h"
#include "studies/probabilities/probability_table.h"
#include "walk/audit.h"

namespace qlp {
namespace {

class QuantumStudy : public Study {
 public:
  std::string name() const override { return "quantum"; }

  std::vector<Task> plan(const InspectedNetwork& network) const override {
    const Settings& settings = network.settings;
    const double column_seconds = column_sums_seconds(network);
    const double bytes = column_sums_bytes(network);
    std::vector<Task> tasks;
    // Three columns are audited: on the whole graph, and on the first and last fold if there are
    // any.
    for (const Node round : {0, 1, 2}) {
      const std::array folds{kWholeGraph, std::min(0, settings.folds - 1), settings.folds - 1};
      tasks.push_back({.fold = folds[round],
                       .kind = kAudit,
                       .range = {round, round + 1},
                       .seconds = krylov_seconds(network, settings.t.back(), 3) +
                                  engine_cut(network).multiple * column_seconds,
                       .bytes = bytes + krylov_bytes(network)});
    }
    for (const int fold : graphs_of(settings)) {
      for (const NodeRange range :
           cut_range(source_count(network), column_seconds, engine_cut(network))) {
        tasks.push_back({.fold = fold,
                         .kind = kColumns,
                         .range = range,
                         .seconds = range.size() * column_seconds,
                         .bytes = bytes});
      }
    }
    return tasks;
  }

  Digest inputs(const InspectedNetwork& network, const Task& /*task*/) const override {
    const Settings& settings = network.settings;
    return digest_of(settings.t, settings.engine.name, settings.engine.tolerance,
                     source_count(network), is_estimated(network) ? settings.seed : 0);
  }

  Record run(const Task& task, Workspace& workspace) const override {
    Record record;
    if (task.kind == kAudit) {
      record.put("error", std::array{run_audit(task, workspace)});
      return record;
    }
    const std::vector<Node> sources = start_nodes(workspace.config(), task);
    const ColumnSumTable table = workspace.engine().column_sums(
        sources, workspace.config().settings.t, workspace.split().held_out);
    const auto reduce = is_estimated(workspace.config()) ? sample_columns : sum_columns;
    record.put("samples", reduce(table, sources.size()));
    return record;
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    const std::vector<double>& t = network.settings.t;
    group.write("t", t, {t.size()}, "duration of the quantum walk").make_scale("t");
    std::array<ProbabilityTable, 2> tables;
    for (const Parity parity : kParities)
      tables[parity] = {kParityNames[parity], t.size(), is_estimated(network)};

    double audit_error = 0;
    for (const int fold : graphs_of(network.settings)) {
      for (const Task* task : outcomes.of(fold, kAudit)) {
        audit_error = std::max(audit_error, outcomes.load(*task).get<double>("error").front());
      }
      std::vector<ColumnSample> merged(2 * t.size());
      for (const Task* task : outcomes.of(fold, kColumns)) {
        const auto samples = outcomes.load(*task).get<ColumnSample>("samples");
        for (std::size_t i = 0; i < merged.size(); ++i) merged[i].merge(samples[i]);
      }
      for (std::size_t i = 0; i < merged.size(); ++i)
        tables[i % 2].values.push_back(merged[i].means(network.facts.nodes));
    }
    group.set_real("audit_error", audit_error);
    for (const ProbabilityTable& table : tables) table.write(group);
  }

  std::string summary_caption() const override { return precision_caption(); }
  std::vector<std::string> summary_header() const override { return precision_header(); }
  TableRows summary_rows(const InspectedNetwork& network, const h5::Group& group) const override {
    return precision_rows(network, group);
  }

 private:
  enum Kind { kColumns, kAudit };

  static bool is_estimated(const InspectedNetwork& network) {
    return source_count(network) < network.facts.nodes;
  }

  // Each graph draws its own sample, so that the folds' errors are independent.
  static std::vector<Node> start_nodes(const InspectedNetwork& network, const Task& task) {
    std::vector<Node> nodes = task.range.nodes();
    if (!is_estimated(network)) return nodes;
    const Permutation shuffle(
        digest_of(network.settings.seed, network.facts.graph, "sources", task.fold),
        network.facts.nodes);
    for (Node& node : nodes) node = static_cast<Node>(shuffle(node));
    return nodes;
  }

  static double run_audit(const Task& task, Workspace& workspace) {
    const Settings& settings = workspace.config().settings;
    const double tolerance = settings.engine.tolerance;
    std::unique_ptr<Engine> second_opinion;
    if (settings.engine.name == "krylov") {
      second_opinion = make_engine(workspace.split().training, {"chebyshev", tolerance, 1});
    }
    return audit(second_opinion ? *second_opinion : workspace.engine(), workspace.split(),
                 settings.t, tolerance, task.range);
  }
};

}  // namespace

const Study& quantum_study() {
  static const QuantumStudy study;
  return study;
}

}  // namespace qlp
