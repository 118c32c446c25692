// The probabilities of even and odd over the t grid, estimated from probes. A task walks a range of
// colours.

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "graph/colouring.h"
#include "methods/probabilities/probe_sample.h"
#include "plan/cost_model.h"
#include "plan/workspace.h"
#include "studies/probabilities/probability_table.h"
#include "studies/studies.h"
#include "support/error.h"

namespace qlp {
namespace {

class ProbeStudy : public Study {
 public:
  std::string name() const override { return "probes"; }

  std::vector<std::string> subjects(const InspectedNetwork& network) const override {
    if (!network.settings.probes) return {};
    return {""};
  }

  Digest inputs(const InspectedNetwork& network, const std::string& /*subject*/) const override {
    const Settings& settings = network.settings;
    return digest_of(settings.t, settings.engine.name, settings.engine.tolerance,
                     colour_count(network), settings.seed);
  }

  std::optional<EngineUse> engine_use(const InspectedNetwork& network,
                                      const std::string& /*subject*/) const override {
    EngineUse use{network.settings.engine, EngineOutput::kProbes, network.settings.t};
    use.engine.planned_sources = colour_count(network) * ProbeBlock::kSignSets;
    return use;
  }

  std::vector<TaskSeries> cut(const InspectedNetwork& network,
                              const std::string& subject) const override {
    const EngineUse use = *engine_use(network, subject);
    const double seconds = ProbeBlock::kSignSets * column_cost(network.workload(), use).seconds;
    const Cut rule{
        .multiple = std::max(engine_type(use.engine.name).block_width / ProbeBlock::kSignSets, 1)};
    return {{.splits = network.settings.all_splits(),
             .bounds = cut_range(colour_count(network), seconds, rule),
             .seconds_each = seconds}};
  }

  double task_bytes(const InspectedNetwork& network, const std::string& subject) const override {
    const Workload workload = network.workload();
    const double colouring =
        8.0 * workload.nodes +
        (workload.ranks > 1 ? 12.0 * workload.nodes + 8.0 * workload.edges : 0);
    return std::max(colouring, column_cost(workload, *engine_use(network, subject)).bytes) +
           4.0 * workload.nodes;
  }

  Record run(const Task& task, Workspace& workspace) const override {
    const InspectedNetwork& network = workspace.config();
    // Held-out edges count too. That leaks nothing, since any colouring gives unbiased estimates.
    const auto& colour_of = workspace.kept_for<std::vector<Colour>>(task, [&] {
      return std::make_shared<std::vector<Colour>>(
          colour_nodes(workspace.network().graph, colour_count(network)));
    });
    // Each graph has its own signs, so that the folds' errors are independent.
    const Digest key =
        digest_of(network.settings.seed, network.facts.graph, "probes", task.split.index());
    std::vector<ProbeSample> samples(2 * network.settings.t.size());
    for (int first = task.range.begin; first < task.range.end; first += ProbeBlock::kColours) {
      const Range colours{first, std::min(first + ProbeBlock::kColours, task.range.end)};
      const ProbeBlock block(workspace.split(), colour_of, colours, key);
      const auto more =
          sample_probes(workspace.engine(), workspace.split(), block, network.settings.t);
      for (std::size_t i = 0; i < samples.size(); ++i) samples[i].merge(more[i]);
    }
    Record record;
    record.put("samples", samples);
    return record;
  }

  // The engine has checked each probe's norms; no more is certain of an estimate.
  void check(const InspectedNetwork& network, const Task& /*task*/,
             const Record& record) const override {
    const auto samples = record.get<ProbeSample>("samples");
    if (samples.size() != 2 * network.settings.t.size())
      throw Error("an outcome lacks some of its times");
    for (const ProbeSample& sample : samples) sample.check();
  }

  double write_bytes(const InspectedNetwork& network) const override {
    return walk_table_bytes(network.settings);
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    const auto on_split = [&](int split) {
      std::vector<ProbeSample> merged(2 * network.settings.t.size());
      for (const Task* task : outcomes.of(split, 0)) {
        const auto samples = outcomes.load(*task).get<ProbeSample>("samples");
        for (std::size_t i = 0; i < merged.size(); ++i) merged[i].merge(samples[i]);
      }
      if (merged.front().count != network.facts.nodes)
        throw Error("the probes of {} do not cover each node once", network.name);
      std::vector<Probabilities> means(merged.size());
      for (std::size_t i = 0; i < means.size(); ++i)
        means[i] = merged[i].means(network.settings.engine.tolerance);
      return means;
    };
    write_walk_tables(network.settings, Accuracy::kFromProbes, on_split, group);
  }

 private:
  static int colour_count(const InspectedNetwork& network) {
    return std::min((*network.settings.probes - 1) / ProbeBlock::kSignSets + 1,
                    network.facts.nodes);
  }
};

}  // namespace

const Study& probe_study() {
  static const ProbeStudy study;
  return study;
}

}  // namespace qlp
