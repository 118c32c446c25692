#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "results/run_folder.h"
#include "slurm/client.h"

namespace qlp {

/// DIR/slurm/N, which holds what the Nth `qlp submit` queued. Its jobs read their plan from here,
/// and no later submission writes here, so nothing changes what they compute.
struct Submission {
  std::filesystem::path path;

  /// The first that does not exist yet.
  static Submission next_in(const RunFolder& folder);

  std::filesystem::path plan() const { return path / "plan.json"; }
  /// The configuration, for a job that plans it.
  std::filesystem::path request() const { return path / "request.json"; }
  std::filesystem::path planning_script() const { return path / "plan.sbatch"; }
  /// Appears when that job has queued the rest.
  std::filesystem::path planned_mark() const { return path / "planned"; }
  std::filesystem::path merge_script() const { return path / "merge.sbatch"; }

  /// Whether its planning job has yet to succeed, and no run has used the folder since.
  bool awaits_planning(const RunFolder& folder) const;

  void record(const SlurmJob& job) const;
  /// In the order in which they were recorded.
  std::vector<SlurmJob> jobs() const;
};

/// The last submission that queued any jobs.
std::optional<Submission> latest_submission(const RunFolder& folder);
inline std::vector<SlurmJob> latest_jobs(const RunFolder& folder) {
  const std::optional<Submission> latest = latest_submission(folder);
  return latest ? latest->jobs() : std::vector<SlurmJob>();
}

}  // namespace qlp
