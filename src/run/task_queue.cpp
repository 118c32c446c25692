#include "run/task_queue.h"

#include <algorithm>
#include <atomic>
#include <exception>

#include "plan/plan.h"

namespace qlp {
namespace {

using SharedWord = std::atomic_ref<std::uint64_t>;
static_assert(SharedWord::is_always_lock_free, "atomics must work between processes");

std::uint64_t pack_ends(std::uint64_t front, std::uint64_t back) {
  return front << 32 | back;
}
std::uint64_t front_of(std::uint64_t ends) {
  return ends >> 32;
}
std::uint64_t back_of(std::uint64_t ends) {
  return ends & 0xffffffff;
}

}  // namespace

TaskQueue::TaskQueue(Comm world, int group_size, std::span<const double> costs)
    : machine_(SubComm::same_machine(world)) {
  for (const double cost : costs)
    microseconds_.push_back(static_cast<std::uint64_t>(cost * 1e6) + 1);
  const Comm machine = machine_.comm();
  const int group = world.rank() / group_size;
  const std::vector<int> local_groups =
      machine.concatenate(std::vector<int>(world.rank() % group_size == 0 ? 1 : 0, group));
  own_ = victim_ = std::ranges::find(local_groups, group) - local_groups.begin();

  std::uint64_t* words = nullptr;
  MPI_Aint bytes = machine.is_root() ? (local_groups.size() + 1) * sizeof *words : 0;
  int unit = sizeof *words;
  check_mpi(
      MPI_Win_allocate_shared(bytes, unit, MPI_INFO_NULL, machine.handle(), &words, &window_));
  check_mpi(MPI_Win_shared_query(window_, 0, &bytes, &unit, &words));
  microseconds_done_ = words;
  stretches_ = {words + 1, local_groups.size()};

  const std::vector<int> owners = balanced_stretches(costs, world.size() / group_size);
  if (machine.is_root()) *microseconds_done_ = 0;
  for (std::size_t s = 0; s < local_groups.size(); ++s) {
    const std::size_t front = std::ranges::lower_bound(owners, local_groups[s]) - owners.begin();
    const std::size_t back = std::ranges::upper_bound(owners, local_groups[s]) - owners.begin();
    if (machine.is_root()) SharedWord(stretches_[s]).store(pack_ends(front, back));
    for (std::size_t task = front; task < back; ++task)
      machine_microseconds_ += microseconds_[task];
  }
  machine.barrier();
}

TaskQueue::~TaskQueue() {
  // Freeing waits for the other ranks, which an exception of this rank's alone must not do.
  if (std::uncaught_exceptions() == 0) check_mpi(MPI_Win_free(&window_));
}

std::optional<std::size_t> TaskQueue::take(std::size_t stretch, End end) {
  const SharedWord word(stretches_[stretch]);
  for (std::uint64_t ends = word.load(); front_of(ends) < back_of(ends);) {
    const std::uint64_t rest = end == End::kFront ? ends + pack_ends(1, 0) : ends - 1;
    if (word.compare_exchange_weak(ends, rest))
      return end == End::kFront ? front_of(ends) : back_of(rest);
  }
  return std::nullopt;
}

// Or the number of stretches, where all are empty.
std::size_t TaskQueue::fullest_stretch() const {
  std::size_t fullest = stretches_.size();
  std::uint64_t most = 0;
  for (std::size_t s = 0; s < stretches_.size(); ++s) {
    const std::uint64_t ends = SharedWord(stretches_[s]).load();
    if (back_of(ends) - front_of(ends) <= most) continue;
    most = back_of(ends) - front_of(ends);
    fullest = s;
  }
  return fullest;
}

std::optional<std::size_t> TaskQueue::next() {
  if (current_) SharedWord(*microseconds_done_) += microseconds_[*current_];
  current_ = take(own_, End::kFront);
  while (!current_ && victim_ < stretches_.size()) {
    current_ = take(victim_, End::kBack);
    if (!current_) victim_ = fullest_stretch();
  }
  return current_;
}

double TaskQueue::progress() const {
  return static_cast<double>(SharedWord(*microseconds_done_).load()) /
         std::max<std::uint64_t>(machine_microseconds_, 1);
}

}  // namespace qlp
