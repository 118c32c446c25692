#include "methods/scores/scorer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

namespace qlp {

/// Sorts one score's values into held-out edges and other candidates, and drops the rest.
class Scorer::PairSorter : public ColumnSink {
 public:
  using Entry = SparseColumns::Entry;

  PairSorter(Scorer& scorer, const Score& score, std::size_t first_variant,
             std::span<const Node> sources, const PairFilter& filter, const Visitor& visit)
      : scorer_(scorer),
        score_(score),
        first_variant_(first_variant),
        rows_(scorer.split_.training.rows()),
        sources_(sources),
        filter_(filter),
        visit_(visit) {}

  void dense(std::size_t variant, std::size_t column, std::span<const double> values) override {
    const Node first = first_row(column);
    const auto tail = values.subspan(first - rows_.begin);
    sort(variant, column, tail.size(), [=](std::size_t i) {
      return Entry{first + static_cast<Node>(i), tail[i]};
    });
  }

  void sparse(std::size_t variant, std::size_t column, std::span<const Entry> entries) override {
    sort(variant, column, entries.size(), [=](std::size_t i) { return entries[i]; });
  }

 private:
  Node first_row(std::size_t column) const {
    return filter_.with_lower_rows ? rows_.begin
                                   : std::clamp(sources_[column] + 1, rows_.begin, rows_.end);
  }

  // Takes `entry(0)` to `entry(count - 1)`.
  template <typename EntryAt>
  void sort(std::size_t variant, std::size_t column, std::size_t count, EntryAt entry) {
    constexpr double kLargest = std::numeric_limits<double>::max();
    const double noise = scorer_.rules_[first_variant_ + variant].noise();
    const double above = std::max(filter_.threshold.value_or(0), noise);
    const double below = filter_.threshold ? -kLargest : -noise;
    const bool magnitudes = score_.gives_amplitudes();
    const Node first = first_row(column);
    const Node first_local = rows_.begin;
    const Mark* marks = scorer_.marks_of(column).data();
    std::vector<Entry>& held_out = scorer_.held_out_entries_;
    Entry* next = scorer_.other_entries_.data();
    held_out.clear();
    for (std::size_t i = 0; i < count; ++i) {
      const auto [row, given] = entry(i);
      if (!std::isfinite(given)) [[unlikely]]
        refuse(given);
      const double value = magnitudes ? std::abs(given) : given;
      // Whether an entry is wanted cannot be predicted, so keep it without a branch.
      const int wanted = (static_cast<int>(value > above) | static_cast<int>(value < below)) &
                         static_cast<int>(row >= first);
      const Mark mark = marks[row - first_local];
      if (mark == Mark::kCandidate) [[likely]] {
        *next = {row, value};
        next += wanted;
      } else if (mark == Mark::kHeldOut && wanted != 0) {
        held_out.push_back({row, value});
      }
    }
    visit_({first_variant_ + variant,
            sources_[column],
            held_out,
            {scorer_.other_entries_.data(), next}});
  }

  // No `Error`, since the other ranks may not have met such a value.
  [[noreturn]] void refuse(double value) const {
    throw std::runtime_error(fmt::format("the score {} gave the value {}", score_.name(), value));
  }

  Scorer& scorer_;
  const Score& score_;
  std::size_t first_variant_;
  NodeRange rows_;
  std::span<const Node> sources_;
  const PairFilter& filter_;
  const Visitor& visit_;
};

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

Scorer::Scorer(const SplitGraph& split, std::vector<SharedScore> scores)
    : split_(split),
      scores_(std::move(scores)),
      rules_(tie_rules(scores_)),
      batch_size_(columns_per_batch(scores_)),
      marks_(batch_size_ * split.training.rows().size()),
      other_entries_(split.training.rows().size()) {
  for (const SharedScore& score : scores_) columns_.push_back(score->prepare(split.training));
}

std::span<Scorer::Mark> Scorer::marks_of(std::size_t column) {
  const std::size_t rows = split_.training.rows().size();
  return std::span(marks_).subspan(column * rows, rows);
}

void Scorer::set_marks(std::span<const MarkedRows> marked, Mark useless, Mark held_out) {
  for (std::size_t column = 0; column < marked.size(); ++column) {
    const std::span<Mark> marks = marks_of(column);
    for (const Node row : marked[column].useless) marks[row] = useless;
    for (const Node row : marked[column].held_out) marks[row] = held_out;
  }
}

void Scorer::stream(std::span<const Node> sources, const PairFilter& filter, const Visitor& visit) {
  for (std::size_t first = 0; first < sources.size(); first += batch_size_) {
    const auto batch = sources.subspan(first, std::min(batch_size_, sources.size() - first));
    const std::vector<MarkedRows> marked = split_.marked_rows(batch);
    set_marks(marked, Mark::kUseless, Mark::kHeldOut);
    std::size_t first_variant = 0;
    for (std::size_t s = 0; s < scores_.size(); ++s) {
      PairSorter sorter(*this, *scores_[s], first_variant, batch, filter, visit);
      columns_[s](batch, filter.threshold.value_or(0), sorter);
      first_variant += scores_[s]->variants();
    }
    set_marks(marked, Mark::kCandidate, Mark::kCandidate);
  }
}

std::vector<Node> share_of_sources(Comm team, std::span<const Node> sources, Node batch_size) {
  std::vector<Node> share;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (i / batch_size % team.size() == team.rank()) share.push_back(sources[i]);
  }
  return share;
}

}  // namespace qlp
