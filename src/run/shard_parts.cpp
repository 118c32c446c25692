#include "run/shard_parts.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

namespace qlp {
namespace {

WantedTasks wanted_by(const Plan& plan, Shard shard) {
  const TaskPlaces places(plan);
  WantedTasks wanted{places.plan_hash()};
  const auto add = [&](const Task& task) {
    if (wanted.keys.insert(task.key).second) wanted.places.push_back(places.of(task));
  };
  const Task* previous = nullptr;
  for (const Task* task : tasks_in(plan, shard)) {
    add(*task);
    if (previous != nullptr && task->waits_like(*previous)) continue;
    for (const Task* needed : plan.prerequisites(*task)) add(*needed);
    previous = task;
  }
  std::ranges::sort(wanted.places);
  return wanted;
}

}  // namespace

std::vector<const Task*> tasks_in(const Plan& plan, Shard shard) {
  const std::vector<int> shards = plan.shard_of_tasks(shard.count, shard.stage);
  std::vector<const Task*> tasks;
  for (std::size_t i = 0; i < shards.size(); ++i) {
    if (shards[i] == shard.index) tasks.push_back(&plan.tasks()[i]);
  }
  return tasks;
}

TaskPlaces::TaskPlaces(const Plan& plan) : first_(plan.tasks().data()) {
  std::vector<Digest> keys;
  std::map<Digest, std::uint64_t> place_of_key;
  for (const Task& task : plan.tasks()) {
    const std::uint64_t own = task.stage() * plan.tasks().size() + keys.size();
    places_.push_back(place_of_key.try_emplace(task.key, own).first->second);
    keys.push_back(task.key);
  }
  plan_hash_ = digest_of(keys).low;
}

PartIndex parts_of(Comm comm, const std::filesystem::path& folder, const Plan& plan, Shard shard) {
  std::optional<WantedTasks> wanted;
  if (shard.count > 1 || shard.stage) wanted = wanted_by(plan, shard);
  return {comm, folder, std::move(wanted)};
}

}  // namespace qlp
