#include "studies/sampling/sampling_results.h"

#include <algorithm>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "support/error.h"

namespace qlp {
namespace {

constexpr double kNotSampled = std::numeric_limits<double>::quiet_NaN();

// A `SamplerOutcome` without its samples.
struct SamplerTally {
  SamplerOutcome::Facts facts;
  std::array<std::int64_t, 2> useful{};
  std::vector<SamplingCost> costs;
  std::string failure;

  bool gave_up() const { return !failure.empty(); }
  std::int64_t attempts() const { return gave_up() ? 0 : costs.back().attempts; }
};
using SamplerTallies = std::vector<SamplerTally>;

template <typename Value>
void write_by_graph(const h5::Group& group, const std::string& path, const SamplerTallies& tallies,
                    const std::string& description, Value value) {
  std::vector<decltype(value(tallies.front()))> values(tallies.size());
  std::ranges::transform(tallies, values.begin(), value);
  group.write(path, values, {values.size()}, description);
}

class SamplingWriter {
 public:
  SamplingWriter(const Settings& settings, const h5::Group& network)
      : settings_(settings),
        group_(network.create_group("sampling")),
        counts_(checkpoints(settings.samples)),
        axis_(group_.write("useful_samples", counts_, {counts_.size()},
                           "useful samples drawn so far: the axis of the curves")) {
    axis_.make_scale("useful_samples");
    group_.set_integer("samples", settings.samples);
    group_.set_real("t", settings.sample_t);
  }

  void write(const std::function<SamplerOutcome(Sampler, int)>& load) const {
    SamplerTallies quantum;
    for (const Sampler sampler : {kQlpSampler, kA2Sampler, kA3Sampler}) {
      const h5::Group group = group_.create_group(kSamplerNames[sampler]);
      const SamplerTallies tallies = write_samples(group, sampler, load);
      write_counts(group, tallies);
      if (sampler == kQlpSampler) {
        quantum = tallies;
        write_quantum(group, tallies);
      } else {
        write_queries(group, tallies);
        write_crossover(group, tallies, quantum);
      }
    }
  }

 private:
  SamplerTallies write_samples(const h5::Group& group, Sampler sampler,
                               const std::function<SamplerOutcome(Sampler, int)>& load) const {
    const std::vector<int> folds = sampled_splits(settings_).values();
    const auto count = static_cast<std::size_t>(settings_.samples);
    group.create_dataset("pairs", h5::Type::kInt32, {folds.size(), count, 2},
                         "the useful samples in the order drawn, as indices into labels; or -1");
    if (sampler == kQlpSampler) {
      group.create_dataset("parity", h5::Type::kInt32, {folds.size(), count},
                           "0 for an even sample, 1 for an odd one; or -1");
    }
    SamplerTallies tallies;
    for (std::size_t g = 0; g < folds.size(); ++g) {
      const auto [samples, facts] = load(sampler, folds[g]);
      std::vector<std::int32_t> row(2 * count, -1);
      for (std::size_t s = 0; s < samples.pairs.size(); ++s) {
        row[2 * s] = samples.pairs[s].first;
        row[2 * s + 1] = samples.pairs[s].second;
      }
      group.dataset("pairs").write(row, g);
      if (sampler == kQlpSampler) {
        row.assign(count, -1);
        std::ranges::copy(samples.parities, row.begin());
        group.dataset("parity").write(row, g);
      }
      const std::int64_t odd = std::ranges::count(samples.parities, kOdd);
      tallies.push_back(
          {facts, {std::ssize(samples.pairs) - odd, odd}, samples.costs, samples.failure});
    }
    return tallies;
  }

  void write_counts(const h5::Group& group, const SamplerTallies& tallies) const {
    write_hits(group, tallies, [](const auto& by_parity) { return by_parity[0] + by_parity[1]; });
    write_by_graph(group, "attempts", tallies, "draws or circuit shots, useful or not",
                   [](const SamplerTally& tally) { return tally.attempts(); });
    write_by_graph(group, "failure", tallies, "why the sampler gave up; empty if it did not",
                   [](const SamplerTally& tally) { return tally.failure.c_str(); });
    const auto failed = std::ranges::find_if(tallies, &SamplerTally::gave_up);
    if (failed != tallies.end()) group.set_text("first_failure", failed->failure);
    write_curve(group, "attempts", tallies, "draws or circuit shots so far",
                [](const SamplerTally&, const SamplingCost& cost) { return cost.attempts; });
  }

  template <typename Select>
  void write_hits(const h5::Group& group, const SamplerTallies& tallies, Select select) const {
    write_by_graph(group, "useful", tallies, "samples of two distinct nodes without an edge",
                   [&](const SamplerTally& tally) { return select(tally.useful); });
    if (settings_.folds == 0) return;
    write_by_graph(group, "correct", tallies, "samples that are held-out edges",
                   [&](const SamplerTally& tally) { return select(tally.facts.correct); });
  }

  void write_quantum(const h5::Group& group, const SamplerTallies& tallies) const {
    for (const Parity parity : kParities) {
      write_hits(group.create_group(kParityNames[parity]), tallies,
                 [&](const auto& by_parity) { return by_parity[parity]; });
    }
    write_by_graph(group, "max_degree", tallies, "the largest degree of the graph sampled",
                   [](const SamplerTally& tally) { return tally.facts.max_degree; });
    write_curve(group, "modelled_queries", tallies,
                "shots x max_degree x t: a model without constants, not a measurement",
                [&](const SamplerTally& tally, const SamplingCost& cost) {
                  return modelled_queries(cost.attempts, tally.facts.max_degree,
                                          settings_.sample_t);
                });
  }

  void write_queries(const h5::Group& group, const SamplerTallies& tallies) const {
    const auto write_kind = [&](const std::string& name, const std::string& kind, auto member) {
      write_curve(
          group, name, tallies, "distinct " + kind + " so far",
          [&](const SamplerTally&, const SamplingCost& cost) { return std::invoke(member, cost); });
    };
    write_kind("queries", "queries of all kinds", &SamplingCost::queries);
    write_kind("degree_queries", "degree queries", &SamplingCost::degree_queries);
    write_kind("neighbour_queries", "neighbour queries", &SamplingCost::neighbour_queries);
    write_kind("pair_queries", "vertex-pair queries", &SamplingCost::pair_queries);
  }

  void write_crossover(const h5::Group& group, const SamplerTallies& classical,
                       const SamplerTallies& quantum) const {
    std::vector<double> values(classical.size(), kNotSampled);
    std::vector<std::uint8_t> is_lower_bound(classical.size());
    for (std::size_t g = 0; g < classical.size(); ++g) {
      if (classical[g].gave_up() || quantum[g].gave_up()) continue;
      const double queries =
          modelled_queries(quantum[g].attempts(), quantum[g].facts.max_degree, settings_.sample_t);
      values[g] = crossover(counts_, classical[g].costs, queries / settings_.samples);
      const bool read_everything =
          classical[g].costs.back().neighbour_queries == 2 * classical[g].facts.edges;
      is_lower_bound[g] = values[g] > settings_.samples && !read_everything;
    }
    group.write("crossover", values, {values.size()},
                "useful samples below which QLP's modelled queries are fewer than these");
    group.write("crossover_is_lower_bound", is_lower_bound, {values.size()},
                "1 where the crossover lies beyond the samples drawn, and the queries could grow");
  }

  template <typename Value>
  void write_curve(const h5::Group& group, const std::string& name, const SamplerTallies& tallies,
                   const std::string& description, Value value) const {
    std::vector<double> values;
    for (const SamplerTally& tally : tallies) {
      if (tally.gave_up()) values.insert(values.end(), counts_.size(), kNotSampled);
      for (const SamplingCost& cost : tally.costs) values.push_back(value(tally, cost));
    }
    group.write("curve/" + name, values, {tallies.size(), counts_.size()}, description)
        .attach(axis_, 1);
  }

  const Settings& settings_;
  h5::Group group_;
  std::vector<std::int64_t> counts_;
  h5::Dataset axis_;
};

}  // namespace

SamplerOutcome SamplerOutcome::judged(Samples samples, const SplitGraph& split) {
  Facts facts{.edges = split.training.edge_count(),
              .max_degree = std::ranges::max(split.training.degrees())};
  bool any_useless = false;
  for (std::size_t s = 0; s < samples.pairs.size(); ++s) {
    const auto [i, j] = samples.pairs[s];
    if (!split.training.rows().contains(i)) continue;
    any_useless = any_useless || split.training.has_edge(i, j);
    if (split.held_out.has_edge(i, j))
      ++facts.correct[samples.parities.empty() ? 0 : samples.parities[s]];
  }
  if (split.training.comm().any(any_useless))
    throw Error("a sampler took a training edge for useful");
  for (std::int64_t& correct : facts.correct) correct = split.held_out.comm().sum(correct);
  return {std::move(samples), facts};
}

Record SamplerOutcome::to_record() const {
  Record record;
  record.put("pairs", samples.pairs);
  record.put("parities", samples.parities);
  record.put("costs", samples.costs);
  record.put("failure", samples.failure);
  record.put("facts", std::array{facts});
  return record;
}

SamplerOutcome SamplerOutcome::from_record(const Record& record) {
  return {{record.get<Edge>("pairs"), record.get<std::uint8_t>("parities"),
           record.get<SamplingCost>("costs"), record.text("failure")},
          record.get<Facts>("facts").front()};
}

Range sampled_splits(const Settings& settings) {
  return settings.folds == 0 ? settings.all_splits() : settings.test_splits();
}

void write_sampling(const Settings& settings,
                    const std::function<SamplerOutcome(Sampler, int split)>& load,
                    const h5::Group& network) {
  SamplingWriter(settings, network).write(load);
}

}  // namespace qlp
