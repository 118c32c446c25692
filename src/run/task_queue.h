#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "support/comm.h"

namespace qlp {

/// Hands out a list of tasks to groups of consecutive ranks, with no rank as dispatcher.
///
/// Each group starts on its own stretch of equal estimated cost, where neighbouring tasks share
/// their set-up. When that is done it takes from the far end of another stretch on the same
/// machine, through shared memory. Between machines the estimate alone balances the work: one-sided
/// MPI would, on many networks, make a thief wait until its victim next calls MPI.
class TaskQueue {
 public:
  /// Collective on `world`, as is destruction.
  TaskQueue(Comm world, int group_size, std::span<const double> costs);
  TaskQueue(const TaskQueue&) = delete;
  TaskQueue& operator=(const TaskQueue&) = delete;
  ~TaskQueue();

  /// For a group's first rank: the next index into `costs`, counting the last one as done.
  std::optional<std::size_t> next();

  /// How much of this machine's share is done, from 0 to 1.
  double progress() const;

 private:
  enum class End { kFront, kBack };
  std::optional<std::size_t> take(std::size_t stretch, End end);
  std::size_t fullest_stretch() const;

  std::vector<std::uint64_t> microseconds_;
  std::uint64_t machine_microseconds_ = 0;
  SubComm machine_;
  MPI_Win window_ = MPI_WIN_NULL;
  // For each stretch on this machine, what is left of it as front << 32 | back.
  std::span<std::uint64_t> stretches_;
  std::uint64_t* microseconds_done_ = nullptr;
  std::size_t own_ = 0;
  std::size_t victim_ = 0;
  std::optional<std::size_t> current_;
};

}  // namespace qlp
