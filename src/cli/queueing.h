#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "slurm/scripts.h"

namespace qlp::cli {

/// Queues the jobs of a submission, each to start when the one before has ended, and tells the
/// user.
class JobChain {
 public:
  explicit JobChain(const BatchScripts& scripts) : scripts_(scripts) {}

  /// Writes and queues a script, and prints "ROLE ID". If that fails, the `Error` also says what
  /// has been queued so far, and what to do about it.
  void add(std::string_view role, const BatchScript& script);

  const SlurmJob& last() const { return queued_.back(); }

 private:
  const BatchScripts& scripts_;
  std::vector<SlurmJob> queued_;
  std::string_view last_role_;
};

/// Throws `InputError` while jobs for the folder are in the queue: a second submission would repeat
/// their work, and the two merges would race.
void refuse_while_queued(const RunFolder& folder);

/// The most shards that an array may have on this cluster.
int most_shards(const SlurmSettings& slurm);

}  // namespace qlp::cli
