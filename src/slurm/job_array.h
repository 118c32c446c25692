#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "plan/plan.h"
#include "results/part_index.h"

namespace qlp {

/// The SLURM job array that would finish a plan: one element for each shard with work left.
struct JobArray {
  int ranks_per_node = 0;
  /// In mebibytes: the user's figure, or the plan's where a cluster's default is unlikely to do.
  std::optional<std::int64_t> memory_per_rank;
  int shard_count = 0;
  /// Shards that have tasks which are not done, counted from 1 and ascending.
  std::vector<int> unfinished;
  /// The estimated core-seconds of those tasks.
  double seconds = 0;
};

/// Makes at most `most_shards` shards. Throws `InputError` where the ranks or the memory that
/// `slurm` asks for do not suit the plan.
JobArray lay_out_array(const Plan& plan, const PartIndex& parts, const SlurmSettings& slurm,
                       int most_shards);

}  // namespace qlp
