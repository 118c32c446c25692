#include "plan/plan.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "common/networks.h"
#include "plan/cost_model.h"
#include "plan/memory.h"
#include "studies/studies.h"
#include "support/error.h"

namespace qlp::test {
namespace {

Plan plan_of(std::vector<InspectedNetwork> networks, TaskListStore stored = {}) {
  return {std::move(networks), all_studies(), std::move(stored)};
}

InspectedNetwork with_every_study(Node nodes) {
  InspectedNetwork network = sized_network(nodes);
  network.settings.folds = 3;
  network.settings.samples = 1000;
  network.settings.ranking_t = {0.5};
  return network;
}

// "study subject" for each list with a task that `after` has and `before` lacks.
std::set<std::string> lists_to_compute(const Plan& before, const Plan& after) {
  std::set<Digest> stored;
  for (const Task& task : before.tasks()) stored.insert(task.key);
  std::set<std::string> lists;
  for (const Task& task : after.tasks()) {
    if (!stored.contains(task.key))
      lists.insert(task.list->study + ' ' + task.list->subjects.front());
  }
  return lists;
}

}  // namespace

TEST(Plan, CutsOneNetworkIntoManyShortTasksWithDistinctKeys) {
  const Plan plan = plan_of({sized_network(20'000)});
  std::set<Digest> keys;
  for (const Task& task : plan.tasks()) {
    keys.insert(task.key);
    EXPECT_LT(task.seconds, 16);
  }
  EXPECT_EQ(keys.size(), plan.tasks().size());
  EXPECT_GT(keys.size(), 300);
}

TEST(Plan, ShardsCostAboutTheSame) {
  const Plan plan = plan_of({sized_network(300), sized_network(20'000), sized_network(5000)});
  const std::vector<int> shards = plan.shard_of_tasks(7);
  std::vector<double> seconds(7);
  for (std::size_t t = 0; t < shards.size(); ++t) seconds.at(shards[t]) += plan.tasks()[t].seconds;
  EXPECT_LT(std::ranges::max(seconds), 1.1 * std::ranges::min(seconds));
}

TEST(Plan, RangesCoverEveryStartNodeOnce) {
  for (const Node count : {1, 15, 16, 17, 5000}) {
    for (const double seconds : {1e-9, 1e-3, 100.0}) {
      const std::vector<Node> bounds = cut_range(count, seconds, {.multiple = 16});
      EXPECT_EQ(bounds.front(), 0);
      EXPECT_EQ(bounds.back(), count);
      for (std::size_t i = 1; i < bounds.size(); ++i) {
        EXPECT_LT(bounds[i - 1], bounds[i]);
        EXPECT_EQ(bounds[i - 1] % 16, 0);
      }
    }
  }
}

TEST(Plan, OneTaskHoldsAllHoweverItsTimeIsRounded) {
  for (Node count = 1000; count < 1100; ++count)
    EXPECT_EQ(cut_range(count, 0.0017, {.tasks = 1}), (std::vector{0, count}));
}

TEST(Plan, HasOnlyTheStudiesThatItIsGiven) {
  const std::array only{&classical_study()};
  const Plan plan({sized_network(100)}, only);
  ASSERT_FALSE(plan.tasks().empty());
  for (const Task& task : plan.tasks()) EXPECT_EQ(task.list->study, "classical");
}

TEST(Plan, ASettingRenewsOnlyTheResultsThatDependOnIt) {
  const InspectedNetwork network = with_every_study(500);
  const auto renewed = [&](const std::function<void(Settings&)>& change) {
    InspectedNetwork changed = network;
    change(changed.settings);
    return lists_to_compute(plan_of({network}), plan_of({changed}));
  };
  using testing::ElementsAre;
  EXPECT_THAT(renewed([](Settings& s) { s.ranking_t = {0.6}; }), ElementsAre("ranking qlp"));
  EXPECT_THAT(renewed([](Settings& s) { s.sample_t = 1.0001; }), ElementsAre("sampling qlp"));
  EXPECT_THAT(renewed([](Settings& s) { s.t[3] += 0.01; }), ElementsAre("quantum "));
  EXPECT_THAT(renewed([](Settings& s) { s.engine.tolerance = 1e-11; }),
              ElementsAre("quantum ", "sampling qlp"));
  EXPECT_THAT(renewed([](Settings& s) { s.engine.name = "krylov"; }),
              ElementsAre("quantum ", "ranking qlp", "sampling qlp"));

  // Other ranks may be best served by another cut, but the one that a folder has stored stays.
  const Plan stored = plan_of({network});
  InspectedNetwork shared = network;
  shared.settings.ranks_per_matrix = 4;
  EXPECT_THAT(lists_to_compute(stored, plan_of({shared}, stored.task_lists())), ElementsAre());
}

TEST(Plan, WithoutFoldsTheSeedMattersOnlyToEstimates) {
  for (const bool estimated : {false, true}) {
    InspectedNetwork network = sized_network(5000);
    network.settings.folds = 0;
    if (estimated) network.settings.sources = 64;
    InspectedNetwork reseeded = network;
    ++reseeded.settings.seed;
    EXPECT_EQ(lists_to_compute(plan_of({network}), plan_of({reseeded})).contains("quantum "),
              estimated);
  }
}

TEST(Plan, AStoredCutOverrulesTheCostModel) {
  const InspectedNetwork network = with_every_study(5000);
  const Plan first = plan_of({network});
  // To the cost model, this is a far slower graph.
  InspectedNetwork slower = network;
  slower.facts.spectral_radius *= 7;
  ASSERT_THAT(lists_to_compute(first, plan_of({slower})), testing::Not(testing::IsEmpty()));

  const Plan resumed = plan_of({slower}, first.task_lists());
  EXPECT_THAT(lists_to_compute(first, resumed), testing::IsEmpty());
  EXPECT_EQ(resumed.shard_of_tasks(9), first.shard_of_tasks(9));
}

TEST(Plan, ARepeatCostsNothingAndSharesTheShardOfItsOriginal) {
  InspectedNetwork other = with_every_study(5000);
  other.settings.sample_t = 2;
  const Plan plan = plan_of({with_every_study(5000), other});
  for (const Task& task : plan.tasks_of(1)) {
    const bool depends_on_sample_t =
        task.list->study == "sampling" && task.list->subjects.front() == "qlp";
    EXPECT_EQ(task.seconds > 0, depends_on_sample_t) << plan.describe(task);
  }
  const std::vector<int> shards = plan.shard_of_tasks(40);
  std::map<Digest, int> shard_of_key;
  for (std::size_t t = 0; t < shards.size(); ++t) {
    const Task& task = plan.tasks()[t];
    const auto [first, is_new] = shard_of_key.emplace(task.key, shards[t]);
    EXPECT_EQ(task.is_repeat, !is_new);
    EXPECT_EQ(shards[t], first->second);
    for (const Task* needed : plan.prerequisites(task))
      EXPECT_EQ(shards[needed - plan.tasks().data()], shards[t]);
  }
}

TEST(Plan, EachStageIsDividedByItself) {
  const Plan plan = plan_of({with_every_study(50000)});
  ASSERT_EQ(plan.stage_count(), 3);
  constexpr int kShards = 100;
  const std::vector<int> shards = plan.shard_of_tasks(kShards, 1);
  std::vector<double> seconds(kShards);
  double longest_task = 0;
  for (std::size_t t = 0; t < shards.size(); ++t) {
    const Task& task = plan.tasks()[t];
    ASSERT_EQ(shards[t] >= 0, task.stage() == 1);
    if (shards[t] < 0) continue;
    seconds[shards[t]] += task.seconds;
    longest_task = std::max(longest_task, task.seconds);
  }
  EXPECT_LE(std::ranges::max(seconds) - std::ranges::min(seconds), 2 * longest_task);
}

TEST(Plan, TheColumnsOfASlowAuditCanRunSideBySide) {
  InspectedNetwork large = sized_network(1'000'000);
  large.settings.folds = 0;
  large.settings.sources = 16;
  const Plan plan = plan_of({large});
  const auto walks = [](const Task& task) { return task.list->engine_use.has_value(); };
  std::vector<std::vector<Node>> columns;
  for (const Audit& audit : std::ranges::find_if(plan.tasks(), walks)->list->audits)
    columns.push_back(audit.columns.values());
  EXPECT_EQ(columns, (std::vector<std::vector<Node>>{{0}, {1}, {2}}));
}

TEST(Plan, EveryUseOfAnEngineHasAuditsAndAWholeGraphOnlyOne) {
  InspectedNetwork whole = sized_network(100);
  whole.settings.folds = 0;
  const Plan plan = plan_of({with_every_study(500), whole});
  std::set<std::string> audits;
  for (const Task& task : plan.tasks()) {
    for (const Audit& audit : task.list->audits)
      audits.insert(fmt::format("{} {} {} {}", task.network(), task.list->study, audit.split.name(),
                                audit.columns.size()));
  }
  EXPECT_THAT(audits, testing::ElementsAre("0 quantum fold 0 1", "0 quantum fold 2 1",
                                           "0 quantum whole graph 1", "0 ranking fold 0 1",
                                           "0 ranking fold 2 1", "0 sampling fold 0 1",
                                           "0 sampling fold 2 1", "1 quantum whole graph 3"));
}

TEST(Memory, TheMergeOfManySmallNetworksNeedsMoreThanAnyOfThem) {
  std::vector<InspectedNetwork> networks(1000);
  for (Node n = 0; n < 1000; ++n) networks[n] = sized_network(100 + n);
  const Plan plan = plan_of(networks);
  EXPECT_GT(plan.merge_bytes(), 1.3 * plan.peak_bytes(0));
}

TEST(Memory, ARefusalNamesASettingThatDoesFit) {
  InspectedNetwork network = sized_network(5'000'000);
  network.settings.sources = 256;
  const Plan plan = plan_of({network});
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
  EXPECT_NO_THROW(check_plan_fits(plan_of({network}), available));
}

TEST(Memory, SharingAMatrixDoesNotShrinkWhatLoadingItTakes) {
  InspectedNetwork network = sized_network(1000);
  network.settings.ranks_per_matrix = 64;
  network.facts.loading_bytes = 2e9;
  EXPECT_THAT([&] { check_plan_fits(plan_of({network}), 1e9); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("convert it to a PETSc file")));
}

}  // namespace qlp::test
