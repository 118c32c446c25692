#pragma once

#include <filesystem>

#include "support/comm.h"

namespace qlp {

/// The folder that `--out` names.
struct RunFolder {
  std::filesystem::path path;

  std::filesystem::path results() const { return path / "results.h5"; }
  std::filesystem::path manifest() const { return path / "plan.json"; }
  std::filesystem::path parts() const { return path / "parts"; }
  std::filesystem::path submissions() const { return path / "slurm"; }

  /// While nobody else writes: removes what killed writers left.
  void remove_drafts() const;
};

/// Keeps other jobs from changing a folder under this one, for as long as it lives.
///
/// The lock is a courtesy, and is skipped on file systems that refuse it: files are only ever
/// replaced whole, and outcomes are found by the hash of their inputs.
class FolderLock {
 public:
  enum class Mode {
    kShared,  ///< alongside shards and merges
    kAlone,
  };

  /// Collective: creates the folder. Throws `InputError` if it cannot be written or is in use.
  FolderLock(Comm comm, const RunFolder& folder, Mode mode);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  /// On the root: takes the folder for this job alone, if no other is in it. The lock may be lost
  /// where that fails, so this is for a job's last step.
  bool try_alone() const;

 private:
  void acquire(const RunFolder& folder, Mode mode);
  int descriptor_ = -1;
};

}  // namespace qlp
