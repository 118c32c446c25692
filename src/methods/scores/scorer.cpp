#include "methods/scores/scorer.h"

#include "walk/chebyshev/kernels.h"

namespace qlp {

Scorer::Scorer(const Graph& training, const Graph& held_out, ScoreList scores)
    : training_(training),
      held_out_(held_out),
      scores_(std::move(scores)),
      marks_(kBlockWidth * training.rows().size()),
      other_entries_(training.rows().size()) {
  if (scores_.quantum_count() > 0) {
    engine_ = make_engine(training, {scores_.engine, TieRule::kEngineTolerance});
  }
  for (const ClassicalScore& score : scores_.classical) {
    classical_.push_back(score.prepare(training));
  }
}

std::span<Scorer::Mark> Scorer::marks_of(std::size_t column) {
  const std::size_t rows = training_.rows().size();
  return std::span(marks_).subspan(column * rows, rows);
}

void Scorer::set_marks(std::span<const MarkedRows> marked, Mark useless, Mark held_out) {
  for (std::size_t column = 0; column < marked.size(); ++column) {
    const std::span<Mark> marks = marks_of(column);
    for (const Node row : marked[column].bad) marks[row] = useless;
    for (const Node row : marked[column].held_out) marks[row] = held_out;
  }
}

void Scorer::stream(std::span<const Node> sources, const PairFilter& filter, const Visitor& visit) {
  for (std::size_t first = 0; first < sources.size(); first += kBlockWidth) {
    const auto block = sources.subspan(first, std::min(kBlockWidth, sources.size() - first));
    const std::vector<MarkedRows> marked = mark_rows(training_, held_out_, block);
    set_marks(marked, Mark::kUseless, Mark::kHeldOut);
    stream_block(block, filter, visit);
    set_marks(marked, Mark::kMissing, Mark::kMissing);
  }
}

void Scorer::stream_block(std::span<const Node> block, const PairFilter& filter,
                          const Visitor& visit) {
  using Entry = SparseColumns::Entry;
  const NodeRange rows = training_.rows();
  const auto first_row = [&](std::size_t column) {
    return filter.with_lower_rows ? rows.begin
                                  : std::clamp(block[column] + 1, rows.begin, rows.end);
  };
  // Shows the wanted ones among `entry(0)` to `entry(count - 1)`.
  const auto sift = [&](std::size_t score, std::size_t column, std::size_t count, auto entry) {
    const double threshold = std::max(filter.threshold, scores_.tie_rule(score).noise());
    const Node first = first_row(column);
    const Mark* marks = marks_of(column).data();
    Entry* next = other_entries_.data();
    held_out_entries_.clear();
    for (std::size_t i = 0; i < count; ++i) {
      const auto [row, value] = entry(i);
      // Whether an entry is wanted cannot be predicted, so keep it without a branch.
      const int wanted = static_cast<int>(value > threshold) & static_cast<int>(row >= first);
      const Mark mark = marks[row - rows.begin];
      if (mark == Mark::kMissing) [[likely]] {
        *next = {row, value};
        next += wanted;
      } else if (mark == Mark::kHeldOut && wanted != 0) {
        held_out_entries_.push_back({row, value});
      }
    }
    visit({score, block[column], held_out_entries_, {other_entries_.data(), next}});
  };

  if (engine_) {
    engine_->walk(block, scores_.times, [&](const Amplitudes& amplitudes) {
      for (std::size_t p = 0; p < scores_.parities.size(); ++p) {
        for (std::size_t offset = 0; offset < amplitudes.count; ++offset) {
          const std::size_t column = amplitudes.first_source + offset;
          const Node first = first_row(column);
          const auto tail =
              amplitudes.column(scores_.parities[p], offset).subspan(first - rows.begin);
          sift(p * scores_.times.size() + amplitudes.time, column, tail.size(), [=](std::size_t i) {
            return Entry{first + static_cast<Node>(i), std::abs(tail[i])};
          });
        }
      }
    });
  }
  for (std::size_t c = 0; c < classical_.size(); ++c) {
    const SparseColumns columns = classical_[c](block, filter.threshold);
    for (std::size_t column = 0; column < block.size(); ++column) {
      const std::span<const Entry> entries = columns[column];
      sift(scores_.quantum_count() + c, column, entries.size(),
           [=](std::size_t i) { return entries[i]; });
    }
  }
}

std::vector<Node> share_of_sources(Comm team, std::span<const Node> sources) {
  std::vector<Node> share;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (i / kBlockWidth % team.size() == team.rank()) share.push_back(sources[i]);
  }
  return share;
}

}  // namespace qlp
