#include "plan/study.h"

#include "support/sorted.h"

namespace qlp {

std::span<const Task* const> Outcomes::of(int split) const {
  return equal_span(tasks, split, [](const Task* task) { return task->split.index(); });
}

std::vector<const Task*> Outcomes::of(int split, int kind, const PlannedList* list) const {
  std::vector<const Task*> found;
  for (const Task* task : of(split)) {
    if (task->kind() == kind && (list == nullptr || task->list == list)) found.push_back(task);
  }
  return found;
}

}  // namespace qlp
