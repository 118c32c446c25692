#include "run/status.h"

#include <fmt/core.h>

namespace qlp {
namespace {

void note_failure(const Plan& plan, const Task& task, const std::string& reason,
                  std::vector<Failure>& failures) {
  for (auto known = failures.rbegin(); known != failures.rend() && known->network == task.network();
       ++known) {
    if (known->reason != reason) continue;
    ++known->tasks;
    return;
  }
  failures.push_back({task.network(), plan.describe(task), 1, reason});
}

}  // namespace

std::string Failure::describe() const {
  return fmt::format("{}{}: {}", first_task,
                     tasks > 1 ? fmt::format(" (and {} more)", tasks - 1) : "", reason);
}

std::vector<const Task*> tasks_in(const Plan& plan, Shard shard) {
  const std::vector<int> shards = plan.shard_of_tasks(shard.count);
  std::vector<const Task*> tasks;
  for (std::size_t i = 0; i < shards.size(); ++i) {
    if (shards[i] == shard.index) tasks.push_back(&plan.tasks()[i]);
  }
  return tasks;
}

PartIndex parts_of(Comm comm, const std::filesystem::path& folder, const Plan& plan, Shard shard) {
  std::set<Digest> wanted;
  if (shard.count > 1 && comm.is_root()) {
    for (const Task* task : tasks_in(plan, shard)) wanted.insert(task->key);
  }
  return {comm, folder, wanted};
}

Status status_of(const Plan& plan, const PartIndex& parts, Shard shard) {
  Status status{{}, std::vector<TaskCounts>(plan.networks().size()), {}};
  for (const Task* task : tasks_in(plan, shard)) {
    const std::optional<std::string> reason = parts.failure(task->key);
    if (reason) note_failure(plan, *task, *reason, status.failures);
    const auto state = reason                     ? &TaskCounts::failed
                       : parts.is_done(task->key) ? &TaskCounts::done
                                                  : &TaskCounts::pending;
    ++(status.all.*state);
    ++(status.networks[task->network()].*state);
  }
  return status;
}

}  // namespace qlp
