#include "methods/ranking/evaluation.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

namespace qlp {

TieGroup candidate_counts(const SplitGraph& split) {
  const std::int64_t held_out = split.held_out.edge_count();
  return {held_out, split.candidate_pairs() - held_out};
}

std::vector<Node> held_out_sources(const Graph& held_out) {
  std::vector<Node> sources;
  for (Node node = held_out.rows().begin; node < held_out.rows().end; ++node) {
    const std::span<const Node> neighbours = held_out.neighbours(node);
    if (!neighbours.empty() && neighbours.back() > node) sources.push_back(node);
  }
  return held_out.comm().concatenate(std::move(sources));
}

std::vector<Tally> make_tallies(std::span<const TieRule> rules,
                                std::vector<std::vector<double>> held_out) {
  std::vector<Tally> tallies;
  tallies.reserve(rules.size());
  for (std::size_t variant = 0; variant < rules.size(); ++variant)
    tallies.emplace_back(rules[variant], std::exchange(held_out[variant], {}));
  return tallies;
}

void tally_others(Scorer& scorer, std::span<const Node> sources, std::span<Tally> tallies,
                  const ProgressReport& report) {
  const std::size_t batch = columns_per_batch(scorer.scores());
  for (std::size_t first = 0; first < sources.size(); first += batch) {
    scorer.stream_others(
        sources.subspan(first, std::min(batch, sources.size() - first)),
        [&](std::size_t variant, std::span<const double> values) { tallies[variant].add(values); });
    if (report) report(static_cast<double>(first) / sources.size());
  }
}

std::vector<Metrics> evaluate_ranking(Comm team, const SplitGraph& split,
                                      const std::vector<SharedScore>& scores,
                                      const ProgressReport& report) {
  const Node batch = columns_per_batch(scores);
  std::optional<Scorer> scorer;
  std::vector<std::vector<double>> held_out;
  team.agree([&] {
    scorer.emplace(split, scores);
    held_out =
        scorer->held_out_scores(share_of_sources(team, held_out_sources(split.held_out), batch));
  });
  for (std::vector<double>& values : held_out) values = team.concatenate(std::move(values));

  std::vector<Tally> tallies = make_tallies(scorer->rules(), std::move(held_out));
  team.agree([&] {
    tally_others(*scorer, share_of_sources(team, split.training.rows().values(), batch), tallies,
                 report);
  });
  std::vector<Metrics> metrics;
  for (Tally& tally : tallies) {
    team.sum_each(tally.counts());
    metrics.push_back(ranking_metrics(tally.groups(candidate_counts(split))));
  }
  return metrics;
}

}  // namespace qlp
