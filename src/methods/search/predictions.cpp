#include "methods/search/predictions.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "methods/scores/pair_columns.h"
#include "support/lists.h"

namespace qlp {

std::vector<Prediction> top_pairs(Comm team, Scorer& scorer, std::int64_t count,
                                  const ProgressReport& report, HitTally* tally) {
  const std::vector<Node> sources = scorer.share_of(team, scorer.split().training.rows().values());
  Shortlist best(scorer.rules().front(), count, tally);
  Shortlist found = best.for_new_pairs();
  team.agree([&] {
    scorer.for_each_batch(sources, report, [&](std::span<const Node> batch) {
      // Ties go to the earlier pair and sources ascend, so only a tally needs the later ties.
      scorer.stream_above(tally != nullptr ? found.least_to_enter() : found.threshold(), batch,
                          false, [&](Node source, Node row, double value) {
                            found.offer({{source, row}, value});
                          });
    });
  });
  best.absorb(team, std::move(found));
  return std::move(best).finished();
}

Node columns_for_pairs(std::span<const Edge> pairs, Node nodes) {
  return static_cast<Node>(sources_of(from_common_ends(pairs, nodes)).size());
}

std::vector<Prediction> score_pairs(Comm team, Scorer& scorer, std::span<const Edge> pairs,
                                    const ProgressReport& report) {
  const std::vector<Edge> turned = from_common_ends(pairs, scorer.split().training.node_count());
  std::vector<Edge> distinct = turned;
  sort_distinct(distinct);
  const std::vector<Node> sources = scorer.share_of(team, sources_of(distinct));
  std::vector<double> values;
  team.agree([&] { values = scorer.values_at(distinct, sources, report); });
  team.sum_each(values);

  const TieRule rule = scorer.rules().front();
  std::vector<Prediction> scored(pairs.size());
  for (std::size_t p = 0; p < pairs.size(); ++p) {
    double value = values[std::ranges::lower_bound(distinct, turned[p]) - distinct.begin()];
    if (std::abs(value) <= rule.noise()) value = 0;
    if (pairs[p].first == pairs[p].second) value = std::numeric_limits<double>::quiet_NaN();
    scored[p] = {pairs[p], rule.ranks_magnitudes() ? value * value : value};
  }
  return scored;
}

}  // namespace qlp
