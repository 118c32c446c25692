#include "methods/ranking/listed_pairs.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

#include "support/sorted.h"

namespace qlp {
namespace {

// Each pair starts with the node that is in more pairs, so that few columns serve them all.
std::vector<Edge> from_common_ends(std::span<const Edge> pairs, Node nodes) {
  std::vector<std::int64_t> uses(nodes);
  for (const auto [i, j] : pairs) {
    ++uses[i];
    ++uses[j];
  }
  std::vector<Edge> turned(pairs.begin(), pairs.end());
  for (auto& [i, j] : turned) {
    if (std::pair(uses[i], j) < std::pair(uses[j], i)) std::swap(i, j);
  }
  return turned;
}

std::vector<Node> sources_of(std::span<const Edge> pairs) {
  std::vector<Node> sources(pairs.size());
  std::ranges::transform(pairs, sources.begin(), &Edge::first);
  sort_distinct(sources);
  return sources;
}

}  // namespace

Node columns_for_pairs(std::span<const Edge> pairs, Node nodes) {
  return static_cast<Node>(sources_of(from_common_ends(pairs, nodes)).size());
}

std::vector<Prediction> score_pairs(Comm team, Scorer& scorer, std::span<const Edge> pairs,
                                    const ProgressReport& report) {
  const std::vector<Edge> turned = from_common_ends(pairs, scorer.split().training.node_count());
  std::vector<Edge> distinct = turned;
  sort_distinct(distinct);
  const std::vector<Node> sources = sources_of(distinct);

  std::vector<double> values(distinct.size());
  team.agree([&] {
    const std::size_t batch = columns_per_batch(scorer.scores());
    for (std::size_t first = batch * team.rank(); first < sources.size();
         first += batch * team.size()) {
      const Node last = sources[std::min(first + batch, sources.size()) - 1];
      const auto begin = std::ranges::lower_bound(distinct, sources[first], {}, &Edge::first);
      const auto end = std::ranges::upper_bound(distinct, last, {}, &Edge::first);
      std::ranges::copy(scorer.values_at({begin, end}),
                        values.begin() + (begin - distinct.begin()));
      if (report) report(static_cast<double>(first) / sources.size());
    }
  });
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
