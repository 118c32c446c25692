#include "methods/scores/scorer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "support/lists.h"
#include "walk/audit.h"

namespace qlp {
namespace {

// This does not throw `Error`, which all ranks must throw together: the others may have no fault.
void check_finite(const Score& score, double value) {
  if (!std::isfinite(value)) [[unlikely]]
    throw std::runtime_error(fmt::format("the score {} gave the value {}", score.name(), value));
}

// Makes the sink check each dense or sparse column, and then call `take(variant, column, values)`.
ColumnSink checking_sink(const Score& score, ColumnSink sink, auto take) {
  sink.dense = [&score, take](std::size_t variant, std::size_t column, auto values) {
    // A score with noise comes from a recurrence, which has checked for infinity and NaN already.
    if (score.tie_rule(variant).noise() == 0)
      std::ranges::for_each(values, [&](double value) { check_finite(score, value); });
    take(variant, column, values);
  };
  sink.sparse = [&score, take](std::size_t variant, std::size_t column, auto entries) {
    for (const SparseColumns::Entry& entry : entries) check_finite(score, entry.value);
    take(variant, column, entries);
  };
  return sink;
}

// Writes to `found` the column's value at the second node of each pair.
void pick_values(std::span<const double> column, Node first_row, std::span<const Edge> pairs,
                 double* found) {
  for (const Edge pair : pairs) *found++ = column[pair.second - first_row];
}

void pick_values(std::span<const SparseColumns::Entry> column, Node /*first_row*/,
                 std::span<const Edge> pairs, double* found) {
  for (const auto [row, value] : column) {
    const std::span<const Edge> at_row = equal_span(pairs, row, &Edge::second);
    std::fill_n(found + (at_row.begin() - pairs.begin()), at_row.size(), value);
  }
}

// A column stands for all of a class of twins if each of its other candidate pairs counts once for
// each twin. That is wrong where a twin has a held-out edge, and for the pairs within the class.
// This gives the corrections, in the order of the rows. Each is no edge, but a weight to add and
// then its row, so that `pick_values` can read the rows.
std::vector<Edge> amends_for_twins(const SplitGraph& split, Node first) {
  const Node count = split.twin_counts[first];
  std::vector<Edge> amends;
  for (Node twin = first; twin < first + count; ++twin) {
    if (split.is_candidate({first, twin})) amends.push_back({twin - first - count, twin});
    for (const Node row : split.held_out.neighbours(twin)) {
      if (row > twin) amends.push_back({twin == first ? count - 1 : -1, row});
    }
  }
  std::ranges::sort(amends, {}, &Edge::second);
  return amends;
}

}  // namespace

std::vector<TieRule> tie_rules(std::span<const SharedScore> scores) {
  std::vector<TieRule> rules;
  for (const SharedScore& score : scores) {
    for (std::size_t variant = 0; variant < score->variants(); ++variant)
      rules.push_back(score->tie_rule(variant));
  }
  return rules;
}

Node columns_per_batch(std::span<const SharedScore> scores) {
  // A batch pays once for an exchange between ranks and for starting a solver, so it is not tiny.
  Node columns = 16;
  for (const SharedScore& score : scores) {
    if (const auto use = score->engine_use())
      columns = std::max(columns, engine_type(use->engine.name).block_width);
  }
  return columns;
}

Scorer::Scorer(const SplitGraph& split, Scores scores, Node planned_columns,
               std::optional<Strategy> planned)
    : split_(split),
      scores_(std::move(scores)),
      batch_size_(columns_per_batch(scores_)),
      rules_(tie_rules(scores_)),
      candidates_(split, batch_size_) {
  for (const SharedScore& score : scores_) {
    std::optional<EngineUse>& use = uses_.emplace_back(score->engine_use());
    if (use) {
      use->engine.planned_sources = planned_columns;
      use->strategy = planned ? *planned : choose_strategy(measure_workload(split.training), *use);
    }
    engines_.push_back(use ? make_engine(split.training, *use) : nullptr);
    columns_.push_back(score->prepare({split.training, engines_.back().get(), planned_columns}));
  }
}

std::vector<Node> Scorer::share_of(Comm team, std::span<const Node> sources) const {
  std::vector<Node> share;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (i / batch_size_ % team.size() == team.rank()) share.push_back(sources[i]);
  }
  return share;
}

void Scorer::for_each_batch(std::span<const Node> sources, const ProgressReport& report,
                            const std::function<void(std::span<const Node> batch)>& take) const {
  for (std::size_t first = 0; first < sources.size(); first += batch_size_) {
    const std::size_t count = std::min(batch_size_, sources.size() - first);
    take(sources.subspan(first, count));
    if (report) report(static_cast<double>(first + count) / sources.size());
  }
}

void Scorer::audit_engines() {
  for (std::size_t s = 0; s < scores_.size(); ++s) {
    if (uses_[s]) audit(*engines_[s], *uses_[s], split_, {0, 1});
  }
}

void Scorer::compute(std::span<const Node> batch, double threshold, const ColumnSink& wishes,
                     auto take) {
  std::size_t first_variant = 0;
  for (std::size_t s = 0; s < scores_.size(); ++s) {
    ColumnSink sink = checking_sink(*scores_[s], wishes,
                                    [&](std::size_t variant, std::size_t column, auto values) {
                                      take(first_variant + variant, column, values);
                                    });
    columns_[s](batch, threshold, sink);
    first_variant += scores_[s]->variants();
  }
}

template <typename Take>
void Scorer::stream(std::span<const Node> sources, double threshold, std::optional<Kind> kind,
                    bool with_lower_rows, Take take) {
  std::vector<Node> kept(sources.begin(), sources.end());
  if (!with_lower_rows)
    std::erase_if(kept, [&](Node source) { return !candidates_.has_later_rows(source); });
  const auto wants = [&](std::size_t column, Node row) {
    return kind ? candidates_.is(*kind, column, row) : !candidates_.is(Kind::kUseless, column, row);
  };
  for_each_batch(kept, {}, [&](std::span<const Node> batch) {
    candidates_.start_batch(batch, with_lower_rows);
    compute(batch, threshold, {.wants = wants}, take);
  });
}

void Scorer::stream_values(Kind kind, std::span<const Node> sources, bool with_lower_rows,
                           auto visit) {
  stream(sources, 0, kind, with_lower_rows,
         [&](std::size_t variant, std::size_t column, auto values) {
           const auto show = [&](std::span<const double> some) { visit(variant, column, some); };
           if (kind == Kind::kOther) return candidates_.other_values(column, values, show);
           const TieRule rule = rules_[variant];
           candidates_.visit(kind, column, values, [&](Node /*row*/, double value) {
             if (std::abs(value) > rule.noise()) show(std::array{rule.ranked(value)});
           });
         });
}

std::vector<std::vector<double>> Scorer::held_out_scores(std::span<const Node> sources) {
  std::vector<std::vector<double>> found(rules_.size());
  stream_values(Kind::kHeldOut, sources, false, [&](std::size_t variant, std::size_t, auto values) {
    found[variant].insert(found[variant].end(), values.begin(), values.end());
  });
  return found;
}

void Scorer::stream_others(std::span<const Node> sources, const ValueVisitor& visit) {
  const bool has_twins = !split_.twin_counts.empty();
  stream(sources, 0, has_twins ? std::nullopt : std::optional(Kind::kOther), false,
         [&](std::size_t variant, std::size_t column, auto values) {
           const Node source = candidates_.source(column);
           const Node twins = has_twins ? split_.twin_counts[source] : 1;
           candidates_.other_values(
               column, values, [&](std::span<const double> some) { visit(variant, some, twins); });
           if (twins == 1) return;
           const std::vector<Edge> amends = amends_for_twins(split_, source);
           std::vector<double> found(amends.size());
           pick_values(values, 0, amends, found.data());
           for (std::size_t i = 0; i < amends.size(); ++i)
             visit(variant, std::span(&found[i], 1), amends[i].first);
         });
}

void Scorer::stream_whole_columns(Kind kind, std::span<const Node> batch,
                                  const ColumnVisitor& visit) {
  stream_values(kind, batch, true, visit);
}

void Scorer::stream_above(double threshold, std::span<const Node> sources, bool with_lower_rows,
                          const PairVisitor& visit) {
  stream(sources, threshold, Kind::kOther, with_lower_rows,
         [&](std::size_t variant, std::size_t column, auto values) {
           const TieRule rule = rules_[variant];
           const double least = std::max(threshold, rule.noise());
           candidates_.visit(Kind::kOther, column, values, [&](Node row, double value) {
             if (rule.ranked(value) > least)
               visit(candidates_.source(column), row, rule.ranked(value));
           });
         });
}

std::vector<double> Scorer::values_at(std::span<const Edge> pairs, std::span<const Node> sources,
                                      const ProgressReport& report) {
  std::vector<double> found(rules_.size() * pairs.size());
  for_each_batch(sources, report, [&](std::span<const Node> batch) {
    std::vector<std::span<const Edge>> of_column;
    for (const Node source : batch) of_column.push_back(equal_span(pairs, source, &Edge::first));
    const auto listed = [&](std::size_t column) { return of_column[column]; };
    const auto wants = [&](std::size_t column, Node row) {
      return std::ranges::binary_search(of_column[column], row, {}, &Edge::second);
    };
    compute(batch, 0, {.wants = wants, .listed = listed},
            [&](std::size_t variant, std::size_t column, auto values) {
              pick_values(values, split_.training.rows().begin, of_column[column],
                          found.data() + variant * pairs.size() +
                              (of_column[column].data() - pairs.data()));
            });
  });
  return found;
}

}  // namespace qlp
