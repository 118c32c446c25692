#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "results/part_file.h"
#include "results/record.h"
#include "support/comm.h"

namespace qlp {

/// What a folder of part files holds, as of the moment it was read.
class PartIndex {
 public:
  /// Collective: the root reads and checks every file. A damaged one counts as absent. With some
  /// `wanted` keys, files that hold none of them are passed over, as a shard has no use for the
  /// others' gigabytes.
  PartIndex(Comm comm, std::filesystem::path folder, const std::set<Digest>& wanted = {});

  bool is_done(Digest key) const;
  /// Why the task failed, if it did and has not succeeded since.
  std::optional<std::string> failure(Digest key) const;
  /// The reason of each stored failure, also where the task has succeeded since.
  std::vector<std::string> all_failures(Digest key) const;
  /// The record of a task that is done.
  Record load(Digest key) const;

  /// On the root: a line about each damaged file.
  const std::vector<std::string>& damage() const { return damage_; }

  /// On the root, while nobody else writes: joins small files, and removes damaged ones. Outcomes
  /// that today's plan has no use for are kept. The index is stale afterwards.
  void compact() const;

 private:
  struct Location {
    PartEntry entry;
    std::size_t file;
  };
  bool scan(const std::set<Digest>& wanted);
  const Location* find(Digest key) const;
  std::string read(const Location& location) const;

  std::filesystem::path folder_;
  std::vector<std::filesystem::path> files_;
  std::vector<Location> locations_;  // by key; successes first, then the newest file
  std::vector<std::string> damage_;
  std::vector<std::filesystem::path> damaged_files_;
  // Opening a file is slow on a cluster file system.
  mutable std::map<std::size_t, PartReader> open_files_;
};

}  // namespace qlp
