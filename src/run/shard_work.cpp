#include "run/shard_work.h"

#include <algorithm>
#include <map>
#include <optional>

namespace qlp {
namespace {

WantedTasks wanted_by(const Plan& plan, const std::vector<const Task*>& tasks,
                      const TaskPlaces& places) {
  WantedTasks wanted{places.plan_hash()};
  const auto add = [&](const Task& task) {
    if (wanted.keys.insert(task.key).second) wanted.places.push_back(places.of(task));
  };
  const Task* previous = nullptr;
  for (const Task* task : tasks) {
    add(*task);
    if (previous != nullptr && task->waits_like(*previous)) continue;
    for (const Task* needed : plan.prerequisites(*task)) add(*needed);
    previous = task;
  }
  std::ranges::sort(wanted.places);
  return wanted;
}

}  // namespace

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

ShardWork::ShardWork(Comm comm, const std::filesystem::path& parts_folder, const Plan& plan,
                     Shard shard)
    : tasks(plan.tasks_in(shard)),
      places(plan),
      parts(comm, parts_folder,
            shard.count > 1 || shard.stage ? std::optional(wanted_by(plan, tasks, places))
                                           : std::nullopt) {}

}  // namespace qlp
