#include "methods/ranking/evaluation.h"

#include <optional>

namespace qlp {

TieGroup missing_pairs(const Split& split) {
  const std::int64_t nodes = split.training.node_count();
  const std::int64_t held_out = split.held_out.edge_count();
  return {held_out, nodes * (nodes - 1) / 2 - split.training.edge_count() - held_out};
}

std::vector<Node> held_out_sources(const Graph& held_out) {
  std::vector<Node> sources;
  for (Node node = held_out.rows().begin; node < held_out.rows().end; ++node) {
    const std::span<const Node> neighbours = held_out.neighbours(node);
    if (!neighbours.empty() && neighbours.back() > node) sources.push_back(node);
  }
  return held_out.comm().concatenate(std::move(sources));
}

std::vector<std::vector<double>> held_out_scores(Scorer& scorer, std::span<const Node> sources) {
  std::vector<std::vector<double>> values(scorer.scores().size());
  scorer.stream(sources, {}, [&](const ScoredColumn& column) {
    for (const auto& entry : column.held_out) values[column.score].push_back(entry.value);
  });
  return values;
}

std::vector<Tally> make_tallies(const ScoreList& scores,
                                std::vector<std::vector<double>> held_out) {
  std::vector<Tally> tallies;
  for (std::size_t score = 0; score < scores.size(); ++score) {
    tallies.emplace_back(scores.tie_rule(score), std::move(held_out[score]));
  }
  return tallies;
}

void tally_others(Scorer& scorer, std::span<const Node> sources, std::span<Tally> tallies,
                  const ProgressReport& report) {
  double columns_done = 0;
  scorer.stream(sources, {}, [&](const ScoredColumn& column) {
    tallies[column.score].add(column.others);
    if (report && column.score == 0) report(++columns_done / sources.size());
  });
}

std::vector<Metrics> evaluate_ranking(Comm team, const Split& split, const ScoreList& scores,
                                      const ProgressReport& report) {
  std::optional<Scorer> scorer;
  std::vector<std::vector<double>> held_out;
  team.agree([&] {
    scorer.emplace(split.training, split.held_out, scores);
    held_out = held_out_scores(*scorer, share_of_sources(team, held_out_sources(split.held_out)));
  });
  for (std::vector<double>& values : held_out) values = team.concatenate(std::move(values));

  std::vector<Tally> tallies = make_tallies(scores, std::move(held_out));
  team.agree([&] {
    tally_others(*scorer, share_of_sources(team, split.training.rows().nodes()), tallies, report);
  });
  std::vector<Metrics> metrics;
  for (Tally& tally : tallies) {
    team.sum_each(tally.counts());
    metrics.push_back(ranking_metrics(tally.groups(missing_pairs(split))));
  }
  return metrics;
}

}  // namespace qlp
