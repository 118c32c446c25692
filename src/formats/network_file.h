#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "graph/labels.h"
#include "support/comm.h"

namespace qlp {

/// A way to steer the reader: a key of `[[network]]` and, with hyphens, a command-line flag.
struct ReadOption {
  std::string key;
  /// Stands for the value in help texts; empty for a switch, whose value is "true" or "false".
  std::string value_name;
  std::string help;
};

std::span<const ReadOption> read_options();

/// Values as text, by key. A list is joined by commas.
using ReadSettings = std::map<std::string, std::string>;

/// Throws `InputError`, without a place, where the option cannot take this value.
void check_read_setting(const std::string& key, const std::string& value);

/// What the reader found, and what it did to make the graph simple and undirected.
struct ReadReport {
  std::string format;
  std::int64_t loops_dropped = 0;
  std::int64_t repeats_dropped = 0;

  /// One line for the user.
  std::string summary() const;
};

struct NetworkFile {
  Network network;
  ReadReport report;
};

/// Collective: reads a network with its rows divided over `comm`. Every rank gets the same report,
/// or the same `InputError`.
NetworkFile read_network(Comm comm, const std::filesystem::path& path,
                         const ReadSettings& settings);

}  // namespace qlp
