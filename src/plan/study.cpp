#include "plan/study.h"

#include <cmath>
#include <utility>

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

Finding Finding::comparing(std::string question, double value, double other, double error) {
  if (std::isnan(value - other)) return {std::move(question), "undefined"};
  if (error != 0 && !(std::abs(value - other) > 2 * error)) return {std::move(question), "unclear"};
  const bool equal = std::abs(value - other) <= 1e-9 * std::abs(value);
  return {std::move(question), equal ? "equal" : value > other ? "higher" : "lower"};
}

}  // namespace qlp
