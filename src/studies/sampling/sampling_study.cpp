// Samples from a2, a3 and QLP, with what they cost in queries.
//
// A classical sampler is one task. How many columns QLP needs depends on p_good, so it takes three
// stages: a pilot walks a few columns; from those, the shares work out how many more are likely to
// be needed, and each walks its part of them; a last task walks any that still are, and merges.

#include <cmath>

#include "methods/sampling/obstacles.h"
#include "methods/sampling/path_sampler.h"
#include "methods/sampling/qlp_sampler.h"
#include "plan/cost_model.h"
#include "plan/workspace.h"
#include "studies/sampling/sampling_results.h"
#include "studies/sampling/sampling_summary.h"

namespace qlp {
namespace {

// Before any column is known, p_good is guessed from its leading term in t.
double guessed_columns(const InspectedNetwork& network) {
  const NetworkFacts& facts = network.facts;
  const double wedges = (facts.two_step_paths - 2.0 * facts.edges) / facts.nodes;
  const double leading = std::pow(network.settings.sample_t, 4) * wedges / 4;
  if (leading < kRarestUsefulShot) return 1;
  const double shots = network.settings.samples * (1 / leading + 1.5);
  return -facts.nodes * std::expm1(-shots / facts.nodes);
}

// How one graph's QLP columns are divided among tasks.
struct ColumnPlan {
  explicit ColumnPlan(const InspectedNetwork& network) {
    const Node nodes = network.facts.nodes;
    const double columns = guessed_columns(network);
    // A column's candidate shots outnumber the samples that it ends up with.
    column_seconds = walk_seconds(network, network.settings.sample_t, 1) + 6e-9 * nodes +
                     2e-6 * network.settings.samples / std::max(columns, 1.0);
    Cut cut = engine_cut(network);
    cut.tasks = 8;
    cut.longest = kMaxNodes;
    const Node likely = std::min(static_cast<Node>(columns) + 1, nodes);
    pilot = std::min(cut_range(likely, column_seconds, cut).front().end, kLongestPilot);
    if (likely == pilot) return;
    shares = static_cast<Node>(cut_range(likely - pilot, column_seconds, cut).size());
    columns_per_share = (likely - pilot + shares - 1) / shares;
  }

  static constexpr Node kLongestPilot = 128;

  double column_seconds;
  Node pilot;
  Node shares = 0;
  Node columns_per_share = 0;
};

Record record_of_batch(const ShotBatch& batch) {
  Record record;
  record.put("extent", std::array{batch.extent});
  record.put("good", batch.good);
  record.put("shots", batch.shots);
  return record;
}

ShotBatch batch_of_record(const Record& record) {
  return {record.get<ShotBatch::Extent>("extent").front(), record.get<double>("good"),
          record.get<UsefulShot>("shots")};
}

class SamplingStudy : public Study {
 public:
  std::string name() const override { return "sampling"; }

  std::vector<Task> plan(const InspectedNetwork& network) const override {
    std::vector<Task> tasks;
    if (network.settings.samples == 0) return tasks;
    std::vector<Task> per_graph = quantum_tasks(network);
    per_graph.push_back(classical_task(network, kA2Sampler));
    per_graph.push_back(classical_task(network, kA3Sampler));
    for (const int fold : sampled_graphs(network.settings)) {
      for (const Task& task : per_graph) tasks.emplace_back(task).fold = fold;
    }
    return tasks;
  }

  Digest inputs(const InspectedNetwork& network, const Task& task) const override {
    const Settings& settings = network.settings;
    const Digest common = digest_of(settings.seed, settings.samples);
    if (is_classical(task)) return common;
    const ColumnPlan columns(network);
    return digest_of(common, settings.sample_t, settings.engine.name, settings.engine.tolerance,
                     columns.pilot, columns.shares);
  }

  Record run(const Task& task, Workspace& workspace) const override {
    if (!is_classical(task)) return run_quantum(task, workspace);
    const Settings& settings = workspace.config().settings;
    const Split& split = workspace.split();
    Samples samples = sample_paths(split.training.gathered(), task.kind == kA2Sampler ? 2 : 3,
                                   settings.samples, settings.seed);
    return SamplerOutcome::judged(std::move(samples), split).to_record();
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    const auto load = [&](Sampler sampler, int fold) {
      return SamplerOutcome::from_record(outcomes.load(*outcomes.of(fold, sampler).front()));
    };
    write_sampling(network.settings, load, group);
  }

  std::string summary_caption() const override { return sampling_caption(); }
  std::vector<std::string> summary_header() const override { return sampling_header(); }
  TableRows summary_rows(const InspectedNetwork& network, const h5::Group& group) const override {
    return sampling_rows(network, group);
  }

 private:
  // A task that gives a `SamplerOutcome` has its `Sampler` as its kind. These give a `ShotBatch`.
  enum Kind { kPilot = kSamplerNames.size(), kShare };

  static bool is_classical(const Task& task) {
    return task.kind == kA2Sampler || task.kind == kA3Sampler;
  }

  // Takes half of the attempts to be useful.
  static Task classical_task(const InspectedNetwork& network, Sampler sampler) {
    const double nodes = network.facts.nodes;
    const double edges = network.facts.edges;
    const double samples = network.settings.samples;
    const double middles = sampler == kA2Sampler ? nodes : edges;
    const double pair_queries = sampler == kA2Sampler ? std::min(2 * samples, 20 * edges) : 0;
    return {.kind = sampler,
            .range = {0, static_cast<Node>(samples)},
            .seconds = path_seconds(network, 4 * edges + 8 * middles + 10 * samples) +
                       5e-7 * samples + 1e-7 * pair_queries,
            .bytes = 9 * edges + 32 * nodes + 40 * middles + 24 * pair_queries + 40 * samples};
  }

  static std::vector<Task> quantum_tasks(const InspectedNetwork& network) {
    const ColumnPlan columns(network);
    const Node nodes = network.facts.nodes;
    const std::int64_t samples = network.settings.samples;
    const double setup_seconds = 6e-8 * nodes + path_seconds(network, 2.0 * network.facts.edges);
    const auto task_for = [&](int kind, int stage, NodeRange range, Node walked, double shots) {
      return Task{.kind = kind,
                  .range = range,
                  .stage = stage,
                  .seconds = setup_seconds + walked * columns.column_seconds + 5e-7 * shots,
                  .bytes = walk_bytes(network, 1) + 68.0 * nodes + 100 * shots};
    };
    std::vector<Task> tasks{task_for(kPilot, 0, {0, columns.pilot}, columns.pilot,
                                     batch_quota(samples, columns.pilot, nodes))};
    for (Node share = 0; share < columns.shares; ++share) {
      tasks.push_back(task_for(kShare, 1, {share, share + 1}, columns.columns_per_share,
                               batch_quota(samples, columns.columns_per_share, nodes)));
    }
    tasks.push_back(task_for(kQlpSampler, 2, {0, static_cast<Node>(samples)}, 0, samples));
    return tasks;
  }

  static Record run_quantum(const Task& task, Workspace& workspace) {
    const Settings& settings = workspace.config().settings;
    const Split& split = workspace.split();
    const auto outcome = [&](Samples samples) {
      return SamplerOutcome::judged(std::move(samples), split).to_record();
    };
    if (std::string reason = walk_obstacle(split.training, settings.sample_t); !reason.empty())
      return task.kind == kQlpSampler ? outcome({.failure = std::move(reason)}) : Record{};

    QlpSampler sampler(workspace.engine(), {settings.sample_t, settings.samples, settings.seed,
                                            settings.engine.tolerance});
    if (task.kind == kPilot) return record_of_batch(sampler.walk(task.range));
    const Outcomes earlier = workspace.earlier();
    workspace.group().agree([&] {
      for (const Kind kind : {kPilot, kShare}) {
        for (const Task* done : earlier.of(task.fold, kind))
          sampler.add(batch_of_record(earlier.load(*done)));
      }
    });
    if (task.kind == kQlpSampler) return outcome(sampler.finish());
    return record_of_batch(
        sampler.walk(places_of_share(workspace.config(), task.range, sampler.likely_columns())));
  }

  // In whole blocks of the engine. All shares see the same pilot, and so the same `likely_columns`.
  static NodeRange places_of_share(const InspectedNetwork& network, NodeRange shares,
                                   Node likely_columns) {
    const ColumnPlan columns(network);
    const Node width = engine_cut(network).multiple;
    const std::int64_t blocks = (likely_columns - columns.pilot + width - 1) / width;
    const auto first_of = [&](Node share) {
      const auto block = static_cast<Node>(blocks * share / columns.shares);
      return std::min(columns.pilot + block * width, network.facts.nodes);
    };
    return {first_of(shares.begin), first_of(shares.end)};
  }
};

}  // namespace

const Study& sampling_study() {
  static const SamplingStudy study;
  return study;
}

}  // namespace qlp
