#pragma once

#include <filesystem>
#include <vector>

#include "results/run_folder.h"
#include "slurm/client.h"

namespace qlp {

/// DIR/slurm/N, which holds what the Nth `qlp submit` queued. Its jobs read their plan from here,
/// and no later command writes here, so nothing changes what they compute.
struct Submission {
  std::filesystem::path path;

  /// The first that does not exist yet.
  static Submission next_in(const RunFolder& folder);

  std::filesystem::path plan() const { return path / "plan.json"; }
  std::filesystem::path array_script() const { return path / "array.sbatch"; }
  std::filesystem::path merge_script() const { return path / "merge.sbatch"; }

  /// Adds a job to those that `latest_jobs` finds.
  void record(const SlurmJob& job) const;
};

/// The jobs of the last submission that queued any.
std::vector<SlurmJob> latest_jobs(const RunFolder& folder);

}  // namespace qlp
