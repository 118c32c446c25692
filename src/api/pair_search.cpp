#include "api/pair_search.h"

#include <fmt/format.h>

#include <limits>
#include <optional>
#include <utility>

#include "methods/search/node_lists.h"
#include "methods/search/path_search.h"
#include "methods/search/predictions.h"
#include "methods/search/screening.h"

namespace qlp {
namespace {

void note_screening(const ScreenResult& result, Node nodes, const ScreenOptions& options,
                    const Listener& listener) {
  if (result.cleared == 0)
    return listener.note(
        "walked every column that could hold a pair, since the top scores do not stand out enough "
        "to screen");
  listener.note(fmt::format(
      "screened: walked {} of the {} columns, and {} sums of columns. The scores are exact, and "
      "the chance that the list lacks a pair is at most {:g}; --search all walks every column",
      result.columns, nodes, result.buckets, options.miss_chance));
}

}  // namespace

std::unique_ptr<Scorer> audited_scorer(Comm world, const SplitGraph& whole,
                                       const SharedScore& score, Node columns,
                                       const Listener& listener) {
  std::unique_ptr<Scorer> scorer;
  world.agree([&] {
    scorer = std::make_unique<Scorer>(whole, Scores{score}, columns);
    scorer->audit_engines();
  });
  if (const auto& use = scorer->engine_use(0))
    listener.detail("walks: " + use->strategy->description());
  return scorer;
}

std::vector<Prediction> search_pairs(Comm world, const SplitGraph& whole, const SharedScore& score,
                                     const ScoreOptions& options, std::int64_t top,
                                     std::span<const Node> nodes, const Listener& listener,
                                     HitTally* tally) {
  if (!nodes.empty()) {
    // Planning for more columns would change the engine's strategy, and so the last digits. A node
    // must get the same list whichever nodes are listed with it.
    const auto scorer = audited_scorer(world, whole, score, 1, listener);
    return top_pairs_of_nodes(world, *scorer, top, nodes, listener.start_step(), tally);
  }

  const Node columns = whole.training.node_count();
  const bool may_skip = options.search != Search::kAll;
  const bool has_weights = whole.training.is_weighted() && score->uses_weights();
  if (const auto paths = score->as_path_sum(); paths && may_skip && !has_weights)
    return top_path_sums(world, whole, *paths, top, listener.start_step(), tally);

  const auto scorer = audited_scorer(world, whole, score, columns, listener);
  ScreenOptions screen{.seed = options.seed, .detail = listener.detail};
  if (options.search == Search::kScreened)
    screen.allowed_waste = std::numeric_limits<double>::infinity();
  const std::optional<WalkAmplitude> amplitude = score->as_walk_amplitude();
  if (!amplitude || !may_skip || !screening_may_pay(whole, screen))
    return top_pairs(world, *scorer, top, listener.start_step(), tally);
  ScreenResult result =
      screen_top_pairs(world, *scorer, *amplitude, top, screen, listener.start_step(), tally);
  note_screening(result, columns, screen, listener);
  return std::move(result.predictions);
}

}  // namespace qlp
