#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

/// SLURM's own commands, run from the path. Failures throw `Error` with what the command said.
namespace qlp {

struct SlurmJob {
  std::string id;
  /// Empty unless sbatch was told to choose a cluster.
  std::string cluster;

  /// From a line of `sbatch --parsable`: "id" or "id;cluster".
  static std::optional<SlurmJob> parse(const std::string& line);
  std::string line() const { return cluster.empty() ? id : id + ';' + cluster; }
};

struct SbatchAnswer {
  SlurmJob job;
  std::string warnings;
};

/// Queues a script, to start once all of `after` has ended, whether well or badly.
SbatchAnswer sbatch(const std::filesystem::path& script, const std::optional<SlurmJob>& after);

/// Whether any of the job is waiting or running.
bool is_queued(const SlurmJob& job);

/// The largest M for which the cluster takes `--array=1-M`.
int largest_array();

}  // namespace qlp
