#include "methods/scores/scorer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <utility>

#include "support/sorted.h"
#include "walk/audit.h"

namespace qlp {
namespace {

// Calls `take(variant, column, values)` for dense and sparse columns alike, once they are known to
// be finite.
template <typename Wants, typename Take>
class CheckingSink : public ColumnSink {
 public:
  CheckingSink(const Score& score, Wants wants, Take take)
      : score_(score), wants_(wants), take_(take) {}

  bool wants(std::size_t column, Node row) const override { return wants_(column, row); }

  void dense(std::size_t variant, std::size_t column, std::span<const double> values) override {
    // Values with noise come from a recurrence, whose own checks no infinity or NaN passes.
    if (score_.tie_rule(variant).noise() == 0)
      std::ranges::for_each(values, [&](double v) { check(v); });
    take_(variant, column, values);
  }

  void sparse(std::size_t variant, std::size_t column,
              std::span<const SparseColumns::Entry> entries) override {
    for (const SparseColumns::Entry& entry : entries) check(entry.value);
    take_(variant, column, entries);
  }

 private:
  // No `Error`, since the other ranks may not have met such a value.
  void check(double value) const {
    if (!std::isfinite(value)) [[unlikely]]
      throw std::runtime_error(fmt::format("the score {} gave the value {}", score_.name(), value));
  }

  const Score& score_;
  Wants wants_;
  Take take_;
};

// Writes a column's values at the ends of `pairs` to `found`.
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

}  // namespace

std::vector<TieRule> tie_rules(std::span<const SharedScore> scores) {
  std::vector<TieRule> rules;
  for (const SharedScore& score : scores) {
    const std::size_t variants = score->variants();
    for (std::size_t variant = 0; variant < variants; ++variant)
      rules.push_back(score->tie_rule(variant));
  }
  return rules;
}

Node columns_per_batch(std::span<const SharedScore> scores) {
  // Enough to spread the cost of an exchange between ranks, and of starting a solver.
  Node columns = 16;
  for (const SharedScore& score : scores) {
    if (const auto use = score->engine_use())
      columns = std::max(columns, engine_type(use->engine.name).block_width);
  }
  return columns;
}

Scorer::Scorer(const SplitGraph& split, std::vector<SharedScore> scores, Node planned_columns)
    : split_(split),
      scores_(std::move(scores)),
      rules_(tie_rules(scores_)),
      candidates_(split, columns_per_batch(scores_)) {
  for (const SharedScore& score : scores_) {
    std::optional<EngineUse> use = score->engine_use();
    if (use) use->engine.planned_sources = planned_columns;
    engines_.push_back(use ? engine_for_use(split.training, *use) : nullptr);
    columns_.push_back(score->prepare({split.training, engines_.back().get(), planned_columns}));
  }
}

void Scorer::audit_engines() {
  for (std::size_t s = 0; s < scores_.size(); ++s) {
    if (const auto use = scores_[s]->engine_use()) audit(*engines_[s], *use, split_, {0, 1});
  }
}

template <typename Take>
void Scorer::stream(std::span<const Node> all_sources, double threshold, Wanted wanted, Take take) {
  const bool with_lower_rows = wanted == Wanted::kOthersInAllRows;
  std::vector<Node> kept(all_sources.begin(), all_sources.end());
  std::erase_if(kept,
                [&](Node one) { return !with_lower_rows && !candidates_.has_later_rows(one); });
  const std::span<const Node> sources = kept;
  const auto wants = [&](std::size_t column, Node row) {
    return wanted == Wanted::kHeldOut ? candidates_.is_held_out(column, row)
                                      : candidates_.is_other(column, row);
  };
  const std::size_t size = candidates_.batch_size();
  for (std::size_t first = 0; first < sources.size(); first += size) {
    const auto batch = sources.subspan(first, std::min(size, sources.size() - first));
    candidates_.start_batch(batch, with_lower_rows);
    std::size_t first_variant = 0;
    for (std::size_t s = 0; s < scores_.size(); ++s) {
      CheckingSink sink(*scores_[s], wants,
                        [&](std::size_t variant, std::size_t column, auto values) {
                          take(first_variant + variant, column, values);
                        });
      columns_[s](batch, threshold, sink);
      first_variant += scores_[s]->variants();
    }
  }
}

std::vector<std::vector<double>> Scorer::held_out_scores(std::span<const Node> sources) {
  std::vector<std::vector<double>> found(rules_.size());
  stream(sources, 0, Wanted::kHeldOut, [&](std::size_t variant, std::size_t column, auto values) {
    const TieRule rule = rules_[variant];
    candidates_.held_out(column, values, [&](Node /*row*/, double value) {
      if (std::abs(value) > rule.noise()) found[variant].push_back(rule.ranked(value));
    });
  });
  return found;
}

void Scorer::stream_others(std::span<const Node> sources, const ValueVisitor& visit) {
  stream(sources, 0, Wanted::kOthers, [&](std::size_t variant, std::size_t column, auto values) {
    candidates_.other_values(column, values,
                             [&](std::span<const double> some) { visit(variant, some); });
  });
}

void Scorer::stream_above(double threshold, std::span<const Node> sources, bool with_lower_rows,
                          const PairVisitor& visit) {
  stream(sources, threshold, with_lower_rows ? Wanted::kOthersInAllRows : Wanted::kOthers,
         [&](std::size_t variant, std::size_t column, auto values) {
           const TieRule rule = rules_[variant];
           const double least = std::max(threshold, rule.noise());
           candidates_.others(column, values, [&](Node row, double value) {
             if (rule.ranked(value) > least)
               visit(candidates_.source(column), row, rule.ranked(value));
           });
         });
}

std::vector<double> Scorer::values_at(std::span<const Edge> pairs) {
  std::vector<double> found(pairs.size());
  for (auto next = pairs.begin(); next != pairs.end();) {
    std::vector<Node> sources;
    std::vector<std::span<const Edge>> of_column;
    for (; next != pairs.end() && sources.size() < candidates_.batch_size();
         next += of_column.back().size()) {
      sources.push_back(next->first);
      of_column.push_back(equal_span(pairs, next->first, &Edge::first));
    }
    CheckingSink sink(
        *scores_.front(),
        [&](std::size_t column, Node row) {
          return std::ranges::binary_search(of_column[column], row, {}, &Edge::second);
        },
        [&](std::size_t /*variant*/, std::size_t column, auto values) {
          pick_values(values, split_.training.rows().begin, of_column[column],
                      &found[of_column[column].data() - pairs.data()]);
        });
    columns_.front()(sources, 0, sink);
  }
  return found;
}

std::vector<Node> share_of_sources(Comm team, std::span<const Node> sources, Node batch_size) {
  std::vector<Node> share;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (i / batch_size % team.size() == team.rank()) share.push_back(sources[i]);
  }
  return share;
}

}  // namespace qlp
