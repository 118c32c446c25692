// The best pairs of a quantum score, without a walk from every node.
//
// Every row starts *open*. A row is closed by walking its column, which finds all its pairs
// exactly, or by *clearing* it: sketches give enough `Evidence` that it has no pair as good as the
// K-th best so far. Closed nodes are left out of later sketches, which lowers their noise. When
// another sketch would cost more than it saves, the rows that are still open are walked.
//
// If pairs must lie across two sides, only the rows of the smaller side need closing. The nodes of
// the other side take part in every sketch.

#include "methods/search/screening.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "methods/search/evidence.h"
#include "methods/search/screen_plan.h"
#include "methods/search/sketch.h"
#include "walk/audit.h"

namespace qlp {
namespace {

// The first sketch only finds promising columns, and estimates the diagonal and the edges.
constexpr int kPilotBuckets = 128;
// The error of a sketch's walks, as a share of the amplitude that a pair needs to enter the list.
constexpr double kSketchError = 0.01;
constexpr double kPilotTolerance = 1e-3;

std::vector<Node> rows_to_close(const SplitGraph& whole) {
  std::vector<Node> rows = whole.training.rows().values();
  const int larger = 2 * std::ranges::count(whole.sides, 1) >= std::ssize(rows) ? 1 : 0;
  // No walk leaves an isolated node, so its row has no pair.
  std::erase_if(rows, [&](Node row) {
    return whole.training.degree(row) == 0 || (!whole.sides.empty() && whole.sides[row] == larger);
  });
  return rows;
}

class Screen {
 public:
  Screen(Comm team, Scorer& scorer, const WalkAmplitude& amplitude, std::int64_t count,
         const ScreenOptions& options, const ProgressReport& report, HitTally* tally)
      : team_(team),
        scorer_(scorer),
        graph_(scorer.split().training),
        amplitude_(amplitude),
        options_(options),
        report_(report),
        sketcher_(scorer.engine(0), amplitude, options.seed),
        best_(scorer.rules().front(), count, tally),
        turns_(graph_.node_count(), kMaxNodes),
        scales_(graph_.node_count(), 1.0) {
    std::vector<double> degrees = graph_.strengths();
    for (const Node node : rows_to_close(scorer.split()))
      open_.push_back({node, std::exchange(degrees[node], 0)});
    other_sides_degree_ = std::ranges::max(degrees);
    rows_ = static_cast<Node>(open_.size());
    std::ranges::stable_sort(open_, std::greater(), &OpenRow::degree);
  }

  ScreenResult run() && {
    sketch(kPilotBuckets, kPilotTolerance);
    while (true) {
      // Once rows are being cleared, the sketches have shown all the columns that promise much.
      if (cleared_ == 0) walk_promising();
      const ScreenPlan plan = plan_screen(state());
      forecast_ = walks_done() + plan.cost;
      if (plan.buckets == 0) break;
      walk_first(plan.hubs);
      clear_rows(plan.buckets);
    }
    std::ranges::sort(open_, {}, &OpenRow::node);
    // If every column gets walked, the rest go in ascending order and can skip their lower rows,
    // whose pairs the earlier columns have given.
    walk_first(open_.size(),
               /*with_lower_rows=*/cleared_ > 0 || !scorer_.split().sides.empty());
    return {std::move(best_).finished(), columns_, buckets_, cleared_};
  }

 private:
  double walks_done() const { return static_cast<double>(columns_ + buckets_); }
  // Each of the K pairs can be lost through either of its two rows.
  double wealth_to_clear() const {
    return 2 * static_cast<double>(best_.limit()) / options_.miss_chance;
  }
  ScreenState state() const {
    return {open_,
            amplitude_,
            other_sides_degree_,
            best_.least_to_enter(),
            wealth_to_clear(),
            latest_buckets_,
            options_.allowed_waste * rows_ + static_cast<double>(cleared_ - buckets_)};
  }

  std::vector<Node> first_nodes(std::size_t count) const {
    std::vector<Node> nodes(count);
    std::ranges::transform(std::span(open_).first(count), nodes.begin(), &OpenRow::node);
    return nodes;
  }

  ProgressReport report_on(double walks) const {
    return [this, walks, before = walks_done()](double share) {
      if (report_)
        report_(forecast_ ? (before + share * walks) / std::max(*forecast_, before + walks) : 0);
    };
  }

  // Walks the first `count` open rows, and closes them. A pair is taken only from the column of the
  // node that has the earlier turn, so it is offered once.
  void walk_first(std::size_t count, bool with_lower_rows = true) {
    const std::vector<Node> sources = first_nodes(count);
    const ProgressReport report = report_on(count);
    open_.erase(open_.begin(), open_.begin() + count);
    for (const Node source : sources) {
      turns_[source] = columns_++;
      scales_[source] = 0;
    }
    Shortlist found = best_.for_new_pairs();
    const auto offer = [&](Node source, Node row, double value) {
      if (turns_[source] < turns_[row]) found.offer({lower_first({source, row}), value});
    };
    team_.agree([&] {
      scorer_.for_each_batch(scorer_.share_of(team_, sources), report, [&](auto batch) {
        scorer_.stream_above(found.least_to_enter(), batch, with_lower_rows, offer);
      });
    });
    best_.absorb(team_, std::move(found));
  }

  // Walks the rows with the highest peaks, for as long as that raises the score to beat. The higher
  // that score is, the easier other rows are to clear.
  void walk_promising() {
    const auto promise = [&](const OpenRow& row) {
      return row.peak * amplitude_.factor(2.0 * row.degree);
    };
    const std::size_t batch = kFewestBuckets * (1 + best_.limit() / 256);
    for (double before = -1; best_.threshold() > 1.02 * before && batch < open_.size();) {
      before = best_.threshold();
      std::vector<double> promises(open_.size());
      std::ranges::transform(open_, promises.begin(), promise);
      std::ranges::nth_element(promises, promises.begin() + batch - 1, std::greater());
      const double least = std::max(promises[batch - 1], best_.threshold());
      const auto end = std::stable_partition(open_.begin(), open_.end(), [&](const OpenRow& row) {
        return promise(row) >= least && promise(row) > 0;
      });
      walk_first(end - open_.begin());
    }
  }

  // Returns the reading of each node, and notes the peak and the noise of each open row.
  std::vector<RowReading> sketch(int buckets, double tolerance) {
    std::vector<RowReading> readings =
        sketcher_.read(team_, scales_, buckets, tolerance, report_on(buckets));
    buckets_ += buckets;
    latest_buckets_ = buckets;
    for (OpenRow& row : open_) {
      const RowReading& reading = readings[row.node];
      row.peak = reading.peak;
      const double others = reading.sum_of_squares(scales_[row.node]) - row.peak * row.peak;
      row.noise = std::sqrt(std::max(others, 0.0) / buckets);
    }
    return readings;
  }

  void clear_rows(int buckets) {
    // A row's scale is the least that a sketch's entry can be, for a pair that belongs in the list
    // and whose other node is open. The first row has the highest degree and the lowest scale.
    const ScreenState now = state();
    for (const OpenRow& row : open_)
      scales_[row.node] = (1 - kSketchError) * now.least_amplitude(row, open_.front());
    const double lowest = scales_[open_.front().node];
    const double tolerance = std::max(kSketchError * lowest, TieRule::kEngineTolerance);
    // Only the first sketch after the pilot is audited.
    if (buckets_ == kPilotBuckets) {
      team_.agree([&] {
        audit_vectors(scorer_.engine(0), *scorer_.engine_use(0),
                      sketcher_.next_deal(scales_, buckets), tolerance);
      });
    }
    const std::vector<RowReading> readings = sketch(buckets, tolerance);
    for (OpenRow& row : open_) {
      row.evidence.add(readings[row.node], buckets);
      if (row.evidence.wealth() >= wealth_to_clear()) scales_[row.node] = 0;
    }
    const std::size_t cleared =
        std::erase_if(open_, [&](const OpenRow& row) { return scales_[row.node] == 0; });
    cleared_ += static_cast<Node>(cleared);
    options_.detail(
        fmt::format("a sketch of {} buckets cleared {} rows of amplitudes up to {:.3g}; {} are "
                    "walked, and {} open",
                    buckets, cleared, lowest, columns_, open_.size()));
  }

  Comm team_;
  Scorer& scorer_;
  const Graph& graph_;
  const WalkAmplitude& amplitude_;
  const ScreenOptions& options_;
  const ProgressReport& report_;
  Sketcher sketcher_;
  Shortlist best_;
  // By falling degree.
  std::vector<OpenRow> open_;
  // For each node, how many columns were walked before its own.
  std::vector<Node> turns_;
  // For each node, its scale in the next sketch, or 0 once it is closed.
  std::vector<double> scales_;
  double other_sides_degree_ = 0;
  // How many rows there were to close, and how many have been walked and cleared.
  Node rows_ = 0;
  Node columns_ = 0;
  Node cleared_ = 0;
  std::int64_t buckets_ = 0;
  int latest_buckets_ = 0;
  // How many walks the whole search is expected to take, once the pilot has shown it.
  std::optional<double> forecast_;
};

}  // namespace

// Clearing a row takes the pilot, and at least four of the smallest sketches.
bool screening_may_pay(const SplitGraph& whole, const ScreenOptions& options) {
  return options.allowed_waste * std::ssize(rows_to_close(whole)) >=
         kPilotBuckets + 4 * kFewestBuckets;
}

ScreenResult screen_top_pairs(Comm team, Scorer& scorer, const WalkAmplitude& amplitude,
                              std::int64_t count, const ScreenOptions& options,
                              const ProgressReport& report, HitTally* tally) {
  return Screen(team, scorer, amplitude, count, options, report, tally).run();
}

}  // namespace qlp
