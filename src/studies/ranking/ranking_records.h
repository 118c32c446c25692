#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/ranking/tally.h"
#include "plan/study.h"

/// What the two passes of a ranking store, and how their records are put together again.
namespace qlp {

/// Collective: the record of a first-pass task, from each rank's `held_out_scores`.
Record held_out_record(Comm group, TieGroup candidates, std::vector<std::vector<double>> scores);

/// Throws `Error` if it has a value that is not finite, or more values than held-out edges.
void check_held_out_record(const Record& record);

/// The whole of a first pass.
struct HeldOutScores {
  TieGroup candidates;
  std::vector<std::vector<double>> scores;
};
HeldOutScores load_held_out(const Outcomes& outcomes, std::span<const Task* const> tasks,
                            std::size_t variants);

/// Collective: the record of a second-pass task, from each rank's tallies.
Record tally_record(Comm group, std::span<Tally> tallies);

/// Throws `Error` if it counts more than `most_pairs` for some variant.
void check_tally_record(const Record& record, std::int64_t most_pairs);

/// Adds the counts in a `tally_record` to tallies of the same held-out scores.
void add_tally_record(const Record& record, std::span<Tally> tallies);

}  // namespace qlp
