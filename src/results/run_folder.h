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
};

/// Keeps other jobs from changing a folder under this one, for as long as it lives.
///
/// The lock is a courtesy, and is skipped on file systems that refuse it: files are only ever
/// replaced whole, and outcomes are found by the hash of their inputs.
class FolderLock {
 public:
  enum class Mode {
    kShard,  ///< alongside other shards
    kAlone,
  };

  /// Collective: creates the folder. Throws `InputError` if it cannot be written or is in use.
  FolderLock(Comm comm, const RunFolder& folder, Mode mode);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  void acquire(const RunFolder& folder, Mode mode);
  int descriptor_ = -1;
};

}  // namespace qlp
