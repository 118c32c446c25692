// The probabilities of a2, a3 and their squared controls, by counting paths.

#include <limits>

#include "methods/probabilities/path_counts.h"
#include "plan/cost_model.h"
#include "plan/workspace.h"
#include "studies/probabilities/probability_table.h"

namespace qlp {
namespace {

// `good_error` is the standard error of the good sum, which is part of the total too.
Probabilities normalised(const ColumnSums& sums, double good_error) {
  const double precision =
      sums.good > 0 ? sums.correct / sums.good : std::numeric_limits<double>::quiet_NaN();
  const double sensitivity = good_error / (sums.total * sums.total);
  return {{1, 0},
          {sums.good / sums.total, (sums.total - sums.good) * sensitivity},
          {sums.correct / sums.total, sums.correct * sensitivity},
          {precision, precision * good_error / sums.good}};
}

class ClassicalStudy : public Study {
 public:
  std::string name() const override { return "classical"; }

  std::vector<Task> plan(const InspectedNetwork& network) const override {
    const NetworkFacts& facts = network.facts;
    const double bytes = 60.0 * facts.nodes + 8.0 * facts.edges / network.settings.ranks_per_matrix;
    std::vector<Task> tasks;
    const auto add = [&](int fold, Kind kind, Node count, double paths) {
      const double seconds_each = path_seconds(network, paths / count + 200);
      for (const NodeRange range : cut_range(count, seconds_each, {.tasks = 4})) {
        tasks.push_back({.fold = fold,
                         .kind = kind,
                         .range = range,
                         .seconds = range.size() * seconds_each,
                         .bytes = bytes});
      }
    };
    for (const int fold : graphs_of(network.settings)) {
      add(fold, kTwoSteps, facts.nodes, 2 * facts.two_step_paths);
      if (is_estimated(network)) {
        // Draws favour hubs, whose columns reach much of the graph.
        add(fold, kDrawnThreeSteps, source_count(network),
            0.2 * facts.edges * source_count(network));
      } else {
        add(fold, kThreeSteps, facts.nodes, three_step_work(facts));
      }
    }
    return tasks;
  }

  Digest inputs(const InspectedNetwork& network, const Task& task) const override {
    return digest_of(task.kind == kDrawnThreeSteps ? network.settings.seed : 0);
  }

  Record run(const Task& task, Workspace& workspace) const override {
    PathCounter counter(workspace.split());
    Record record;
    if (task.kind == kTwoSteps) {
      record.put("masses", counter.two_step_sums(task.range));
      return record;
    }
    // Either way each column gives a value whose mean is the good sum over N.
    const InspectedNetwork& network = workspace.config();
    std::vector<Node> sources = task.range.nodes();
    std::vector<double> weights(sources.size(), 1);
    if (task.kind == kDrawnThreeSteps) {
      const Digest key =
          digest_of(network.settings.seed, network.facts.graph, "a3_squared", task.fold);
      const auto drawn = draw_by_paths(workspace.split().training, key, task.range);
      for (std::size_t i = 0; i < drawn.size(); ++i) {
        sources[i] = drawn[i].node;
        weights[i] = 1 / (drawn[i].probability * network.facts.nodes);
      }
    }
    ColumnSample sample;
    const std::vector<double> good = counter.a3_squared_good(sources);
    for (std::size_t i = 0; i < good.size(); ++i) sample.merge({1, {0, good[i] * weights[i], 0}});
    record.put("sample", std::array{sample});
    return record;
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    const bool estimated = is_estimated(network);
    std::array<ProbabilityTable, kClassicalNames.size()> tables;
    for (std::size_t m = 0; m < tables.size(); ++m)
      tables[m] = {kClassicalNames[m], 0, estimated && m == kA3Squared};

    for (const int fold : graphs_of(network.settings)) {
      PathSums table;
      for (const Task* task : outcomes.of(fold, kTwoSteps)) {
        const auto part = outcomes.load(*task).get<ColumnSums>("masses");
        for (std::size_t m = 0; m < table.size(); ++m) table[m] += part[m];
      }
      ColumnSample sample;
      for (const Task* task : outcomes.of(fold, estimated ? kDrawnThreeSteps : kThreeSteps)) {
        sample.merge(outcomes.load(*task).get<ColumnSample>("sample").front());
      }
      const double good = sample.sum.good * (network.facts.nodes / sample.count);
      const double error =
          sample.means(std::numeric_limits<double>::infinity()).good.standard_error *
          network.facts.nodes;
      table[kA3Squared] += {good, good, 0};
      for (std::size_t m = 0; m < tables.size(); ++m) {
        tables[m].values.push_back(normalised(table[m], tables[m].estimated ? error : 0));
      }
    }
    for (const ProbabilityTable& table : tables) table.write(group);
  }

 private:
  enum Kind { kTwoSteps, kThreeSteps, kDrawnThreeSteps };

  // Paths that meet are extended together, so a column never costs more than a pass over A.
  static double three_step_work(const NetworkFacts& facts) {
    return std::min(facts.three_step_paths, 2.0 * facts.edges * facts.nodes);
  }

  // Only a3_squared is ever estimated, and only where counting would take more than seconds.
  static bool is_estimated(const InspectedNetwork& network) {
    constexpr double kCheapWork = 2e9;
    return source_count(network) < network.facts.nodes &&
           three_step_work(network.facts) > kCheapWork;
  }
};

}  // namespace

const Study& classical_study() {
  static const ClassicalStudy study;
  return study;
}

}  // namespace qlp
