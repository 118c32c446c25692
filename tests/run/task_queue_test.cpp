#include "run/task_queue.h"

#include <gmock/gmock.h>

namespace qlp::test {

TEST(ParallelTaskQueue, HandsOutEveryTaskOnce) {
  const Comm world = Comm::world();
  const std::vector<double> costs(1000, 1);
  TaskQueue queue(world, 1, costs);
  std::vector<std::int32_t> taken(costs.size());
  while (const auto task = queue.next()) ++taken[*task];
  world.sum_each(taken);
  EXPECT_THAT(taken, testing::Each(1));
  EXPECT_EQ(queue.progress(), 1);
}

TEST(ParallelTaskQueue, OneRankCanTakeOverAllTheOthersWork) {
  const Comm world = Comm::world();
  TaskQueue queue(world, 1, std::vector<double>(50, 1));
  int taken = 0;
  while (world.rank() == world.size() - 1 && queue.next()) ++taken;
  EXPECT_EQ(world.sum(taken), 50);
}

}  // namespace qlp::test
