#pragma once

#include <span>
#include <vector>

#include "methods/ranking/tally.h"
#include "plan/study.h"

/// What the two passes of a ranking store, and how their records are put together again.
namespace qlp {

/// Collective: the record of a first-pass task, from each rank's `held_out_scores`.
Record held_out_record(Comm group, TieGroup missing, std::vector<std::vector<double>> scores);

/// The whole of a first pass.
struct HeldOutScores {
  TieGroup missing;
  std::vector<std::vector<double>> scores;
};
HeldOutScores load_held_out(const Outcomes& outcomes, int fold, int kind, std::size_t score_count);

/// Collective: the record of a second-pass task, from each rank's tallies.
Record tally_record(Comm group, std::span<Tally> tallies);

/// Adds the counts in a `tally_record` to tallies of the same held-out scores.
void add_tally_record(const Record& record, std::span<Tally> tallies);

}  // namespace qlp
