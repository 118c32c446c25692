#include "plan/plan.h"

#include <gmock/gmock.h>

#include <set>

#include "plan/cost_model.h"
#include "plan/memory.h"
#include "run/task_queue.h"
#include "support/error.h"

namespace qlp::test {
namespace {

// A made-up network: planning needs only its facts.
InspectedNetwork sized_network(Node nodes) {
  InspectedNetwork network;
  network.name = "big";
  network.facts = {nodes, 1000, 5LL * nodes, 300.0 * nodes, 1e4 * nodes, 40, digest_of(nodes), {}};
  return network;
}

}  // namespace

TEST(Plan, CutsOneNetworkIntoManyShortTasksWithDistinctKeys) {
  const Plan plan({sized_network(20'000)});
  std::set<Digest> keys;
  for (const Task& task : plan.tasks()) {
    keys.insert(task.key);
    EXPECT_LT(task.seconds, 16);
  }
  EXPECT_EQ(keys.size(), plan.tasks().size());
  EXPECT_GT(keys.size(), 300);
}

TEST(Plan, ShardsCostAboutTheSame) {
  const Plan plan({sized_network(300), sized_network(20'000), sized_network(5000)});
  const std::vector<int> shards = plan.shard_of_tasks(7);
  std::vector<double> seconds(7);
  for (std::size_t t = 0; t < shards.size(); ++t) seconds.at(shards[t]) += plan.tasks()[t].seconds;
  EXPECT_LT(std::ranges::max(seconds), 1.1 * std::ranges::min(seconds));
}

TEST(Plan, RangesCoverEveryStartNodeOnce) {
  for (const Node count : {1, 15, 16, 17, 5000}) {
    for (const double seconds : {1e-9, 1e-3, 100.0}) {
      Node next = 0;
      for (const NodeRange range : cut_range(count, seconds, {.multiple = 16})) {
        EXPECT_EQ(std::exchange(next, range.end), range.begin);
        EXPECT_EQ(range.begin % 16, 0);
      }
      EXPECT_EQ(next, count);
    }
  }
}

TEST(Memory, ARefusalNamesASettingThatDoesFit) {
  InspectedNetwork network = sized_network(5'000'000);
  network.settings.sources = 256;
  const Plan plan({network});
  const double available = 0.6 * plan.peak_bytes(0);
  std::string message;
  try {
    check_plan_fits(plan, available);
  } catch (const InputError& error) {
    message = error.what();
  }
  const std::string advice = "ranks_per_matrix = ";
  ASSERT_THAT(message, testing::HasSubstr(advice));
  network.settings.ranks_per_matrix =
      std::stoi(message.substr(message.find(advice) + advice.size()));
  EXPECT_NO_THROW(check_plan_fits(Plan({network}), available));
}

TEST(Memory, SharingAMatrixDoesNotShrinkWhatLoadingItTakes) {
  InspectedNetwork network = sized_network(1000);
  network.settings.ranks_per_matrix = 64;
  network.facts.loading_bytes = 2e9;
  EXPECT_THAT([&] { check_plan_fits(Plan({network}), 1e9); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("convert it to a PETSc file")));
}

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
