#pragma once

#include <chrono>
#include <filesystem>

#include "results/part_file.h"
#include "results/record.h"

namespace qlp {

/// Saves one group's outcomes as they come.
///
/// A file for each task would swamp a cluster file system. So the writer keeps replacing one file
/// with a longer version of itself, and starts another only when that has grown large.
class PartWriter {
 public:
  explicit PartWriter(std::filesystem::path folder);

  void add(Digest key, const Record& record) { part_.add(key, record.pack(), false); }
  void add_failure(Digest key, std::string_view reason) { part_.add(key, reason, true); }

  /// Saves if enough time has passed: very little at first, then up to 20 seconds.
  void save_if_due();
  void save();

 private:
  using Clock = std::chrono::steady_clock;

  std::filesystem::path folder_;
  std::filesystem::path path_;
  Part part_;
  std::size_t entries_saved_ = 0;
  Clock::time_point started_ = Clock::now();
  Clock::time_point saved_ = started_;
};

}  // namespace qlp
