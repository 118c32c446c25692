#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "results/part_file.h"
#include "results/record.h"
#include "support/comm.h"

namespace qlp {

/// What a folder of part files holds, as of the moment it was read.
class PartIndex {
 public:
  /// Collective: the root reads and checks every file. A damaged one counts as absent.
  PartIndex(Comm comm, std::filesystem::path folder);

  bool is_done(Digest key) const;
  /// Why the task failed, if it did and has not succeeded since.
  std::optional<std::string> failure(Digest key) const;
  /// The record of a task that is done.
  Record load(Digest key) const;

  /// On the root: a line about each damaged file.
  const std::vector<std::string>& damage() const { return damage_; }

  /// On the root, while nobody else writes: joins small files, and removes damaged ones and
  /// drafts. Outcomes that today's plan has no use for are kept. The index is stale afterwards.
  void compact() const;

 private:
  struct Location {
    PartEntry entry;
    std::size_t file;
  };
  void scan();
  const Location* find(Digest key) const;

  std::filesystem::path folder_;
  std::vector<std::filesystem::path> files_;
  std::vector<Location> locations_;  // by key; successes first, then the newest file
  std::vector<std::string> damage_;
  std::vector<std::filesystem::path> debris_;
};

}  // namespace qlp
