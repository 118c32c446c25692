#include "run/status.h"

#include <fmt/format.h>

#include <optional>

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

Status status_of(const Plan& plan, const PartIndex& parts, const std::vector<const Task*>& tasks) {
  Status status{{}, std::vector<TaskCounts>(plan.networks().size()), {}};
  for (const Task* task : tasks) {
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
