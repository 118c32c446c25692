#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace qlp {

/// What a part file's name says of its tasks, so that other shards need not open it.
struct PartLabel {
  /// Hashes a plan. To any other plan, the places mean nothing.
  std::uint64_t plan = 0;
  /// The lowest and the highest place of a task in the file.
  std::uint64_t first = 0;
  std::uint64_t last = 0;
};

/// A name in `folder` that no other writer will use: TOKEN.h5, or TOKEN-PLAN-FIRST-LAST.h5.
std::filesystem::path new_part_path(const std::filesystem::path& folder,
                                    const std::optional<PartLabel>& label = {});

/// Whether `new_part_path` could have given this name.
bool is_part_path(const std::filesystem::path& path);

std::optional<PartLabel> label_of(const std::filesystem::path& path);

/// Whether any part was joined from others, or written by release 1.0.0.
bool has_unlabelled_parts(const std::filesystem::path& folder);

}  // namespace qlp
