#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "config/config_value.h"

namespace qlp {

struct NetworkPaths {
  /// Absolute, and sorted.
  std::vector<std::filesystem::path> files;
  bool from_glob = false;
};

/// The files that a `path` value stands for, relative to `base`. A file of exactly that name wins;
/// otherwise ~, $NAME and ${NAME} expand, and then *, ? and [...]. No shell is involved. Throws
/// `InputError` if a variable is unset or nothing matches.
NetworkPaths expand_path(const ConfigValue& value, const std::filesystem::path& base);

/// The file's name without its extension, and without those of compression and archives.
std::string default_name(const std::filesystem::path& file);

}  // namespace qlp
