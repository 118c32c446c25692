// Samples from a2, a3 and QLP, with what they cost in queries.
//
// A classical sampler is one task. How many columns QLP needs depends on p_good, so it takes three
// stages: a pilot walks a few columns; from those, the shares work out how many more are likely to
// be needed, and each walks its part of them; a last task walks any that still are, and merges.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "methods/sampling/obstacles.h"
#include "methods/sampling/path_sampler.h"
#include "methods/sampling/qlp_sampler.h"
#include "plan/cost_model.h"
#include "plan/workspace.h"
#include "studies/sampling/sampling_results.h"
#include "studies/sampling/sampling_summary.h"
#include "studies/studies.h"
#include "support/error.h"
#include "support/lookup.h"

namespace qlp {
namespace {

QlpRequest request_of(const Settings& settings) {
  return {settings.sample_t, settings.samples, settings.seed};
}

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

  std::vector<std::string> subjects(const InspectedNetwork& network) const override {
    if (network.settings.samples == 0) return {};
    return {kSamplerNames[kQlpSampler], kSamplerNames[kA2Sampler], kSamplerNames[kA3Sampler]};
  }

  Digest inputs(const InspectedNetwork& network, const std::string& subject) const override {
    const Settings& settings = network.settings;
    const Digest common = digest_of(settings.seed, settings.samples);
    if (sampler_named(subject) != kQlpSampler) return common;
    return digest_of(common, settings.sample_t, settings.engine.name, settings.engine.tolerance);
  }

  std::optional<EngineUse> engine_use(const InspectedNetwork& network,
                                      const std::string& subject) const override {
    if (sampler_named(subject) != kQlpSampler) return {};
    return sampling_use(network.settings.engine, network.facts, request_of(network.settings));
  }

  std::vector<TaskSeries> cut(const InspectedNetwork& network,
                              const std::string& subject) const override {
    const Sampler sampler = sampler_named(subject);
    if (sampler == kQlpSampler) return cut_walks(network, *engine_use(network, subject));
    return {{.kind = sampler,
             .splits = sampled_splits(network.settings),
             .bounds = all_samples(network),
             .fixed_seconds = classical_cost(network, sampler).seconds}};
  }

  double task_bytes(const InspectedNetwork& network, const std::string& subject) const override {
    const std::optional<EngineUse> use = engine_use(network, subject);
    if (!use) return classical_cost(network, sampler_named(subject)).bytes;
    return column_cost(network.workload(), *use).bytes + 68.0 * network.facts.nodes +
           100.0 * network.settings.samples;
  }

  Record run(const Task& task, Workspace& workspace) const override {
    if (task.kind() != kA2Sampler && task.kind() != kA3Sampler) return run_quantum(task, workspace);
    const Settings& settings = workspace.config().settings;
    const SplitGraph& split = workspace.split();
    Samples samples = sample_paths(split.training.gathered(), task.kind() == kA2Sampler ? 2 : 3,
                                   settings.samples, settings.seed);
    return SamplerOutcome::judged(std::move(samples), split).to_record();
  }

  void check(const InspectedNetwork& network, const Task& task,
             const Record& record) const override {
    const Settings& settings = network.settings;
    if (task.kind() != kPilot && task.kind() != kShare)
      return check_samples(SamplerOutcome::from_record(record).samples, settings.samples,
                           network.facts.nodes);
    if (!record.has("good")) return;  // there was nothing to sample
    const double most = 1 + probability_slack(settings.engine.tolerance, network.facts.max_degree,
                                              settings.sample_t);
    for (const double good : record.get<double>("good")) {
      if (!(0 <= good && good <= most))
        throw Error("a column's probability of a useful sample is {}", good);
    }
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    const auto load = [&](Sampler sampler, int split) {
      return SamplerOutcome::from_record(outcomes.load(*outcomes.of(split, sampler).front()));
    };
    write_sampling(network.settings, load, group);
  }

  // One sampler's pairs: packed, unpacked, and as a row of the dataset.
  double write_bytes(const InspectedNetwork& network) const override {
    return 50.0 * network.settings.samples;
  }

  std::string summary_caption() const override { return sampling_caption(); }
  std::vector<std::string> summary_header() const override { return sampling_header(); }
  TableRows summary_rows(const InspectedNetwork& network, const h5::Group& group) const override {
    return sampling_rows(network, group);
  }

 private:
  // A task that gives a `SamplerOutcome` has its `Sampler` as its kind. These give a `ShotBatch`.
  enum Kind { kPilot = kSamplerNames.size(), kShare };

  static constexpr Node kLongestPilot = 128;

  static Sampler sampler_named(const std::string& name) {
    return static_cast<Sampler>(find_named(kSamplerNames, "sampler", name) - kSamplerNames.begin());
  }

  static std::vector<Node> all_samples(const InspectedNetwork& network) {
    return {0, static_cast<Node>(network.settings.samples)};
  }

  // Assumes that half of the attempts are useful.
  static Cost classical_cost(const InspectedNetwork& network, Sampler sampler) {
    const double nodes = network.facts.nodes;
    const double edges = network.facts.edges;
    const double samples = network.settings.samples;
    const double middles = sampler == kA2Sampler ? nodes : edges;
    const double pair_queries = sampler == kA2Sampler ? std::min(2 * samples, 20 * edges) : 0;
    return {network.workload().path_seconds(4 * edges + 8 * middles + 10 * samples) +
                5e-7 * samples + 1e-7 * pair_queries,
            9 * edges + 32 * nodes + 40 * middles + 24 * pair_queries + 40 * samples};
  }

  static std::vector<TaskSeries> cut_walks(const InspectedNetwork& network, const EngineUse& use) {
    const Node nodes = network.facts.nodes;
    const std::int64_t samples = network.settings.samples;
    const double guess = guessed_columns(network.facts, request_of(network.settings));
    // A column's candidate shots outnumber the samples that it ends up with.
    const double column_seconds = column_cost(network.workload(), use).seconds + 6e-9 * nodes +
                                  2e-6 * samples / std::max(guess, 1.0);
    const Cut rule{.multiple = engine_type(use.engine.name).block_width, .tasks = 8};
    const auto series = [&](int kind, int stage, std::vector<Node> bounds, Node columns,
                            double shots) {
      const double set_up =
          6e-8 * nodes + network.workload().path_seconds(2.0 * network.facts.edges);
      return TaskSeries{.kind = kind,
                        .stage = stage,
                        .splits = sampled_splits(network.settings),
                        .bounds = std::move(bounds),
                        .block_width = rule.multiple,
                        .fixed_seconds = set_up + columns * column_seconds + 5e-7 * shots};
    };

    const Node likely = std::min(static_cast<Node>(guess) + 1, nodes);
    const Node pilot = std::min(cut_range(likely, column_seconds, rule)[1], kLongestPilot);
    std::vector all{series(kPilot, 0, {0, pilot}, pilot, batch_quota(samples, pilot, nodes))};
    if (likely > pilot) {
      const auto shares =
          static_cast<Node>(cut_range(likely - pilot, column_seconds, rule).size() - 1);
      const Node each = (likely - pilot + shares - 1) / shares;
      all.push_back(series(kShare, 1, Range{0, shares + 1}.values(), each,
                           batch_quota(samples, each, nodes)));
    }
    all.push_back(series(kQlpSampler, 2, all_samples(network), 0, samples));
    return all;
  }

  static Record run_quantum(const Task& task, Workspace& workspace) {
    const Settings& settings = workspace.config().settings;
    const SplitGraph& split = workspace.split();
    const auto outcome = [&](Samples samples) {
      return SamplerOutcome::judged(std::move(samples), split).to_record();
    };
    if (std::string reason = walk_obstacle(split.training, settings.sample_t); !reason.empty())
      return task.kind() == kQlpSampler ? outcome({.failure = std::move(reason)}) : Record{};

    QlpSampler sampler(workspace.engine(), request_of(settings));
    if (task.kind() == kPilot) return record_of_batch(sampler.walk(task.range));
    const Outcomes earlier = workspace.earlier(task);
    workspace.group().agree([&] {
      for (const Kind kind : {kPilot, kShare}) {
        for (const Task* done : earlier.of(task.split.index(), kind))
          sampler.add(batch_of_record(earlier.load(*done)));
      }
    });
    if (task.kind() == kQlpSampler) return outcome(sampler.finish());

    // Every share sees the same pilot, so all agree on the columns to divide, in whole blocks.
    const Node pilot = earlier.of(task.split.index(), kPilot).front()->range.end;
    const Node width = task.series->block_width;
    const std::int64_t blocks = (sampler.likely_columns() - pilot + width - 1) / width;
    const auto first_place_of = [&](Node share) {
      const auto block = static_cast<Node>(blocks * share / task.series->bounds.back());
      return std::min(pilot + block * width, workspace.config().facts.nodes);
    };
    return record_of_batch(
        sampler.walk({first_place_of(task.range.begin), first_place_of(task.range.end)}));
  }
};

}  // namespace

const Study& sampling_study() {
  static const SamplingStudy study;
  return study;
}

}  // namespace qlp
