#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <vector>

#include "common/scratch.h"
#include "methods/probabilities/probe_sample.h"
#include "plan/workspace.h"
#include "studies/studies.h"

namespace qlp::test {

TEST(ProbeStudy, CutsALongWalkIntoPassesThatGiveTheSameSamples) {
  RankGroup group(Comm::self());
  auto networks = inspect_networks(
      group, parse_config("folds = 0\nprobes = 16\nt = [1, 2, 3]\n[[network]]\nmodel = 'karate'",
                          "c.toml"));
  const Scratch scratch;
  const PartIndex parts(Comm::self(), scratch.path());
  const auto good_sums = [&](std::size_t expected_tasks) {
    const Plan plan(networks, all_studies());
    Workspace workspace(group, plan, parts);
    std::vector<double> sums;
    std::size_t tasks = 0;
    for (const Task& task : plan.tasks()) {
      if (task.list->study != "probes") continue;
      ++tasks;
      workspace.turn_to(*task.list, task.split);
      const Record record = task.list->owner->run(task, workspace);
      task.list->owner->check(networks.front(), task, record);
      for (const ProbeSample& sample : record.get<ProbeSample>("samples"))
        sums.push_back(sample.sum.good);
    }
    EXPECT_EQ(tasks, expected_tasks);
    return sums;
  };
  const std::vector<double> at_once = good_sums(1);
  // So that the walk looks long, and its amplitudes too large for more than one time.
  networks.front().facts.nodes = 20'000'000;
  networks.front().facts.edges = 100'000'000;
  const std::vector<double> in_passes = good_sums(3);
  ASSERT_EQ(in_passes.size(), at_once.size());
  for (std::size_t i = 0; i < at_once.size(); ++i) EXPECT_NEAR(in_passes[i], at_once[i], 1e-10);
}

}  // namespace qlp::test
