#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <string_view>
#include <utility>

#include "results/part_file.h"
#include "results/part_name.h"
#include "results/record.h"

namespace qlp {

/// Saves one group's outcomes as they come.
///
/// A file for each save would swamp a cluster file system, and replacing a file breaks those who
/// read it over NFS. So each save writes all the outcomes since the last `close_file` under a new
/// name, and then removes the shorter file before it. A closed file stays.
class PartWriter {
 public:
  /// `plan`, and each `place`, are for the `PartLabel`.
  PartWriter(std::filesystem::path folder, std::uint64_t plan)
      : folder_(std::move(folder)), label_{plan} {}

  void add(Digest key, std::uint64_t place, const Record& record);
  void add_failure(Digest key, std::uint64_t place, std::string_view reason);

  /// Saves if enough time has passed: very little at first, then up to 20 seconds.
  void save_if_due();
  /// Saves, and leaves later outcomes to another file.
  void close_file();

 private:
  using Clock = std::chrono::steady_clock;

  void widen_label(std::uint64_t place);
  void save();

  std::filesystem::path folder_;
  PartLabel label_;
  Part part_;
  std::filesystem::path saved_path_;
  std::size_t entries_saved_ = 0;
  Clock::time_point started_ = Clock::now();
  Clock::time_point saved_ = started_;
};

}  // namespace qlp
