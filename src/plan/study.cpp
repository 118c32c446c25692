#include "plan/study.h"

#include "results/part_index.h"

namespace qlp {

std::span<const Study* const> studies() {
  static const std::array all{&network_study(), &quantum_study(), &classical_study(),
                              &sampling_study(), &ranking_study()};
  return all;
}

Record Outcomes::load(const Task& task) const {
  return parts.load(task.key);
}

std::vector<const Task*> Outcomes::of(int fold, int kind) const {
  std::vector<const Task*> found;
  auto task = std::ranges::lower_bound(tasks, fold, {}, &Task::fold);
  for (; task != tasks.end() && (*task)->fold == fold; ++task) {
    if ((*task)->kind == kind) found.push_back(*task);
  }
  return found;
}

std::vector<int> graphs_of(const Settings& settings) {
  return NodeRange{kWholeGraph, settings.folds}.nodes();
}

}  // namespace qlp
