#pragma once

#include <optional>
#include <vector>

#include "plan/plan.h"
#include "results/part_index.h"

namespace qlp {

/// A SLURM job array: one element for each shard with work left.
struct JobArray {
  /// As in `Shard`.
  std::optional<int> stage;
  int shard_count = 0;
  /// Shards that have tasks which are not done, counted from 1 and ascending.
  std::vector<int> unfinished;
  /// The estimated core-seconds of those tasks, in the shard that has most.
  double longest_seconds = 0;
};

/// The arrays that would finish a plan, each to start when the one before has ended. There is one,
/// unless tasks that wait for each other are too many for one shard; then each stage has its own.
/// An array has at most `most_shards` shards, of `ranks` ranks.
std::vector<JobArray> lay_out_arrays(const Plan& plan, const PartIndex& parts,
                                     const SlurmSettings& slurm, int ranks, int most_shards);

}  // namespace qlp
