#include "methods/ranking/estimation.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

namespace qlp {
namespace {

// Calls `take(variant, weight, values)` with the values of one kind in the columns of these draws.
void stream_draws(Scorer& scorer, Candidates::Kind kind, const SourceSample& sample,
                  std::span<const Node> draws, const ProgressReport& report, auto take) {
  scorer.for_each_batch(draws, report, [&](std::span<const Node> batch) {
    std::vector<Node> sources(batch.size());
    std::ranges::transform(batch, sources.begin(), [&](Node draw) { return sample.node(draw); });
    scorer.stream_whole_columns(kind, sources,
                                [&](std::size_t variant, std::size_t column, auto values) {
                                  take(variant, sample.weight(batch[column]), values);
                                });
  });
}

void add_groups(SampledGroups& sum, const SampledGroups& more, std::int64_t times) {
  sum.resize(more.size());
  for (std::size_t variant = 0; variant < more.size(); ++variant) {
    sum[variant].resize(more[variant].size());
    for (std::size_t g = 0; g < more[variant].size(); ++g) {
      sum[variant][g].held_out += times * more[variant][g].held_out;
      sum[variant][g].others += times * more[variant][g].others;
    }
  }
}

std::vector<Metrics> metrics_of(const SampledGroups& groups, int replicates) {
  std::vector<Metrics> metrics;
  for (const auto& of_variant : groups)
    metrics.push_back(ranking_metrics(of_variant, 2 * replicates));
  return metrics;
}

}  // namespace

void SampledHeldOut::append(const SampledHeldOut& more) {
  candidates.held_out += more.candidates.held_out;
  candidates.others += more.candidates.others;
  scores.resize(more.scores.size());
  weights.resize(more.scores.size());
  for (std::size_t v = 0; v < scores.size(); ++v) {
    scores[v].insert(scores[v].end(), more.scores[v].begin(), more.scores[v].end());
    weights[v].insert(weights[v].end(), more.weights[v].begin(), more.weights[v].end());
  }
}

EstimatedMetrics EstimatedMetrics::part(std::size_t first, std::size_t count) const {
  const auto part_of_list = [&](const auto& list) {
    return list.empty() ? list : std::vector(list.begin() + first, list.begin() + first + count);
  };
  return {part_of_list(values), part_of_list(errors), part_of_list(top)};
}

void EstimatedMetrics::append(const EstimatedMetrics& more) {
  values.insert(values.end(), more.values.begin(), more.values.end());
  errors.insert(errors.end(), more.errors.begin(), more.errors.end());
  top.insert(top.end(), more.top.begin(), more.top.end());
}

SampledHeldOut sample_held_out(Scorer& scorer, const SourceSample& sample,
                               std::span<const Node> draws, const ProgressReport& report) {
  const SplitGraph& split = scorer.split();
  const std::vector<std::int32_t> degrees = split.training.degrees();
  const std::vector<std::int32_t> held_out = split.held_out.degrees();
  const Node nodes = split.training.node_count();
  const std::int64_t on_second_side = std::ranges::count(split.sides, 1);
  const std::size_t variants = scorer.rules().size();
  SampledHeldOut found{{},
                       std::vector<std::vector<double>>(variants),
                       std::vector<std::vector<std::int64_t>>(variants)};
  std::vector<Node> with_held_out;
  for (const Node draw : draws) {
    const Node node = sample.node(draw);
    const std::int64_t partners = split.sides.empty()      ? nodes - 1
                                  : split.sides[node] == 0 ? on_second_side
                                                           : nodes - on_second_side;
    found.candidates.held_out += sample.weight(draw) * held_out[node];
    found.candidates.others += sample.weight(draw) * (partners - degrees[node] - held_out[node]);
    if (held_out[node] > 0) with_held_out.push_back(draw);
  }
  stream_draws(scorer, Candidates::Kind::kHeldOut, sample, with_held_out, report,
               [&](std::size_t variant, std::int64_t weight, std::span<const double> values) {
                 found.scores[variant].insert(found.scores[variant].end(), values.begin(),
                                              values.end());
                 found.weights[variant].resize(found.scores[variant].size(), weight);
               });
  for (std::size_t v = 0; v < variants; ++v) {
    found.scores[v] = split.training.comm().concatenate(std::move(found.scores[v]));
    found.weights[v] = split.training.comm().concatenate(std::move(found.weights[v]));
  }
  return found;
}

void tally_sampled_others(Scorer& scorer, const SourceSample& sample, std::span<const Node> draws,
                          std::span<Tally> tallies, const ProgressReport& report) {
  stream_draws(scorer, Candidates::Kind::kOther, sample, draws, report,
               [&](std::size_t variant, std::int64_t weight, std::span<const double> values) {
                 tallies[variant].add(values, weight);
               });
}

SampledGroups sampled_groups(const SampledHeldOut& held_out, std::span<Tally> tallies) {
  SampledGroups groups(tallies.size());
  for (std::size_t v = 0; v < tallies.size(); ++v) {
    Tally& tally = tallies[v];
    const std::vector<std::int64_t> others = tally.ranked_counts(held_out.candidates.others);
    tally.clear();
    for (std::size_t i = 0; i < held_out.scores[v].size(); ++i)
      tally.add(std::span(&held_out.scores[v][i], 1), held_out.weights[v][i]);
    for (const std::int64_t count : tally.ranked_counts(held_out.candidates.held_out))
      groups[v].push_back({count, others[groups[v].size()]});
    tally.clear();
  }
  return groups;
}

EstimatedMetrics exact_metrics(std::span<const Tally> tallies, TieGroup candidates,
                               std::span<const std::int64_t> ks) {
  EstimatedMetrics metrics{tally_metrics(tallies, candidates)};
  if (ks.empty()) return metrics;
  for (const Tally& tally : tallies)
    metrics.top.push_back({precisions_at(tally.groups(candidates), ks)});
  return metrics;
}

EstimatedMetrics jackknife_metrics(int replicates,
                                   const std::function<SampledGroups(int replicate)>& groups_of) {
  SampledGroups all;
  for (int replicate = 0; replicate < replicates; ++replicate)
    add_groups(all, groups_of(replicate), 1);
  std::vector<std::vector<Metrics>> without(all.size());
  for (int replicate = 0; replicate < replicates; ++replicate) {
    SampledGroups rest = all;
    add_groups(rest, groups_of(replicate), -1);
    const std::vector<Metrics> metrics = metrics_of(rest, replicates - 1);
    for (std::size_t v = 0; v < all.size(); ++v) without[v].push_back(metrics[v]);
  }

  EstimatedMetrics estimate{metrics_of(all, replicates), std::vector<Metrics>(all.size())};
  for (std::size_t v = 0; v < all.size(); ++v) {
    for (const MetricField& field : kMetricFields) {
      const std::vector<double> values = values_of(without[v], field.value);
      const double mean = std::accumulate(values.begin(), values.end(), 0.0) / replicates;
      double squares = 0;
      for (const double value : values) squares += (value - mean) * (value - mean);
      estimate.errors[v].*field.value = std::sqrt(squares * (replicates - 1) / replicates);
    }
  }
  return estimate;
}

std::vector<Metrics> estimate_ranking(Comm team, const SplitGraph& split, const Scores& scores,
                                      const SourceSample& sample, const ProgressReport& report) {
  const Node count = sample.shape().draws();
  std::optional<Scorer> scorer;
  std::vector<Node> draws;
  SampledHeldOut held_out;
  team.agree([&] {
    scorer.emplace(split, scores, 2 * count);
    draws = scorer->share_of(team, Range{0, count}.values());
    held_out = sample_held_out(*scorer, sample, draws, part_of(report, 0, 0.4));
  });
  held_out.candidates = {team.sum(held_out.candidates.held_out),
                         team.sum(held_out.candidates.others)};
  for (auto& values : held_out.scores) values = team.concatenate(std::move(values));
  for (auto& weights : held_out.weights) weights = team.concatenate(std::move(weights));

  std::vector<Tally> tallies = make_tallies(scorer->rules(), held_out.scores);
  team.agree(
      [&] { tally_sampled_others(*scorer, sample, draws, tallies, part_of(report, 0.4, 1)); });
  for (Tally& tally : tallies) tally.sum_over(team);
  return metrics_of(sampled_groups(held_out, tallies), sample.shape().replicates);
}

}  // namespace qlp
