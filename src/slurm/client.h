#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "config/slurm_settings.h"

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

struct BatchScript {
  std::filesystem::path path;
  /// Those of its #SBATCH lines.
  std::vector<SbatchOption> options;
  std::string text;
};

/// Queues a script that has been written, to start once all of `after` has ended, whether well or
/// badly. Its options count for more than any SBATCH_ variable.
SbatchAnswer sbatch(const BatchScript& script, const std::optional<SlurmJob>& after);

/// Makes a job that has not started wait for `after` instead, with so many mebibytes if given.
void postpone(const SlurmJob& job, const SlurmJob& after,
              std::optional<std::int64_t> memory_per_cpu);

/// What the queue has of a job. An array counts by its elements.
struct QueueEntry {
  SlurmJob job;
  std::string name;
  int running = 0;
  int queued = 0;
  /// Why the first of those is queued.
  std::string reason;
};

/// Those of the jobs that are waiting or running.
std::vector<QueueEntry> in_queue(const std::vector<SlurmJob>& jobs);

/// The largest M for which the cluster takes `--array=1-M`.
int largest_array();

}  // namespace qlp
