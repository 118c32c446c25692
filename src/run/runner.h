#pragma once

#include <functional>
#include <string>

#include "plan/plan.h"
#include "results/run_folder.h"

namespace qlp {

/// How the runner talks to whoever started it. It calls these on every rank, between tasks.
struct RunMonitor {
  std::function<void(const std::string& line)> note;
  /// From 0 to 1, of the work that was missing at the start.
  std::function<void(double share)> progress;
  std::function<bool()> stop_requested;
};

/// Throws `InputError` unless every network's `ranks_per_matrix` divides the number of ranks.
void check_rank_count(const Config& config, int ranks);

/// Collective: runs the shard's tasks that the folder has no outcome for, and saves their outcomes.
/// A task that fails is recorded as such, and the others go on. Returns whether it stopped early on
/// request. Throws `Error` if outcomes cannot be saved.
bool run_tasks(Comm world, const Plan& plan, Shard shard, const RunFolder& folder,
               const RunMonitor& monitor);

}  // namespace qlp
