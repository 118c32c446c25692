#pragma once

#include <filesystem>
#include <optional>

#include "api/listener.h"
#include "results/part_index.h"
#include "run/manifest.h"
#include "support/mpi/runtime.h"

/// Plans, runs and merges an experiment, whose tasks and results are kept in a run folder.
namespace qlp {

/// A list of more networks or failures than this is shortened, so that logs stay readable.
constexpr std::size_t kMostListed = 30;

/// Collective: reads the networks, notes how each was read, and plans the tasks. Given a folder,
/// the plan keeps the task lists that are stored there.
Plan make_plan(RankGroup& group, const Config& config, const RunFolder* folder,
               const Listener& listener);

/// On one rank: indexes the folder's part files, and notes each file that is of no use.
PartIndex read_parts(const RunFolder& folder, const Listener& listener);

struct RunOptions {
  /// The experiment in TOML, or a plan.json that froze it.
  std::filesystem::path config;
  RunFolder folder;
  /// If given, only this part of the tasks runs, and `merge_experiment` must follow all the parts.
  std::optional<Shard> shard;
  /// If not empty, the run saves its work and stops once this file exists.
  std::filesystem::path stop_file;
};

struct RunResult {
  enum class End { kResultsWritten, kShardDone, kStopped } end;
  Manifest manifest;
};

/// Collective: runs the tasks that have no outcome in the folder yet, and writes results.h5. Throws
/// `Error` if a task fails or cannot start. For `abort_job`, see `RunMonitor`.
RunResult run_experiment(Comm world, const RunOptions& options, FatalErrorHandler abort_job,
                         const Listener& listener = {});

struct MergeOptions {
  RunFolder folder;
  /// Whether to leave out unfinished networks, rather than throw `Error`.
  bool partial = false;
};

/// On one rank: writes results.h5 from the outcomes in the folder. Returns the folder's manifest.
Manifest merge_experiment(const MergeOptions& options, const Listener& listener = {});

}  // namespace qlp
