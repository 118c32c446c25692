#include "run/task_queue.h"

#include <gmock/gmock.h>

#include <chrono>
#include <cstdint>
#include <optional>
#include <thread>
#include <vector>

namespace qlp::test {

// How many consecutive ranks make a machine.
class ParallelTaskQueue : public testing::TestWithParam<int> {
 protected:
  const Comm world = Comm::world();
  const SubComm machine{world, world.rank() / GetParam()};
};

TEST_P(ParallelTaskQueue, HandsOutEveryTaskOnce) {
  for (const std::size_t count : {1, 2, 5, 1000}) {
    std::vector<double> costs(count);
    for (std::size_t task = 0; task < count; ++task) costs[task] = task * task % 7;
    TaskQueue queue(world, machine.comm(), 1, costs);
    std::vector<std::int32_t> taken(count);
    while (const auto task = queue.next()) ++taken[*task];
    queue.finish();
    world.sum_each(taken);
    EXPECT_THAT(taken, testing::Each(1));
    if (machine.comm().size() == world.size()) {
      EXPECT_EQ(queue.progress(), 1);
    }
  }
}

TEST_P(ParallelTaskQueue, OneRankTakesOverMostOfWhatSlowOnesHave) {
  constexpr int kTasks = 600;
  const bool is_fast = world.rank() == world.size() - 1;
  TaskQueue queue(world, machine.comm(), 1, std::vector<double>(kTasks, 1));
  int taken = 0;
  for (; queue.next(); ++taken) {
    if (!is_fast) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  queue.finish();
  EXPECT_EQ(world.sum(taken), kTasks);
  EXPECT_GT(world.sum(is_fast ? taken : 0), kTasks * 2 / 3);
}

TEST_P(ParallelTaskQueue, ARankThatStopsEarlyHoldsUpNoOther) {
  TaskQueue queue(world, machine.comm(), 1, std::vector<double>(60, 1));
  std::vector<std::int32_t> taken(60);
  while (const auto task = world.is_root() ? std::nullopt : queue.next()) ++taken[*task];
  queue.finish();
  world.sum_each(taken);
  EXPECT_THAT(taken, testing::Each(testing::Le(1)));
  EXPECT_THAT(std::vector(taken.begin() + 60 / world.size(), taken.end()), testing::Each(1));
}

TEST_P(ParallelTaskQueue, AGroupMaySpanMachines) {
  TaskQueue queue(world, machine.comm(), world.size(), std::vector<double>(9, 1));
  int taken = 0;
  while (world.is_root() && queue.next()) ++taken;
  queue.finish();
  EXPECT_EQ(world.sum(taken), 9);
}

INSTANTIATE_TEST_SUITE_P(RanksAMachine, ParallelTaskQueue, testing::Values(1, 2, 3));

}  // namespace qlp::test
