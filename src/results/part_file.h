#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "support/digest.h"

namespace qlp {

/// Where a task's outcome lies in a part file.
struct PartEntry {
  /// The hash of everything that the outcome depends on.
  Digest key;
  Digest checksum;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  /// 1 where the bytes are the reason for a failure, 0 where they are a packed `Record`.
  std::uint64_t failed = 0;
};

/// The contents of a part file: an HDF5 file with the outcomes of some tasks.
struct Part {
  std::vector<PartEntry> entries;
  std::string bytes;

  void add(Digest key, std::string_view outcome, bool failed);
  std::string_view outcome(const PartEntry& entry) const {
    return std::string_view(bytes).substr(entry.offset, entry.size);
  }

  /// Replaces the file, whole or not at all.
  void write(const std::filesystem::path& path) const;
  /// Throws `Error` if any of the file is damaged.
  static Part read(const std::filesystem::path& path);
  static std::string read_outcome(const std::filesystem::path& path, const PartEntry& entry);
};

/// A name in `folder` that no other writer will use.
std::filesystem::path new_part_path(const std::filesystem::path& folder);

}  // namespace qlp
