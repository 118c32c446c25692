#include "plan/study.h"

#include "support/sorted.h"

namespace qlp {

std::vector<const Task*> Outcomes::of(int split, int kind, const PlannedList* list) const {
  std::vector<const Task*> found;
  const auto split_of = [](const Task* task) { return task->split.index(); };
  for (const Task* task : equal_span(tasks, split, split_of)) {
    if (task->kind() == kind && (list == nullptr || task->list == list)) found.push_back(task);
  }
  return found;
}

}  // namespace qlp
