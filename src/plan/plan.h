#pragma once

#include <span>
#include <string>
#include <vector>

#include "plan/study.h"

namespace qlp {

/// One of `count` parts of a plan that can run as separate jobs. `index` counts from 0.
struct Shard {
  int index = 0;
  int count = 1;
};

/// Every task of an experiment. It depends on the configuration and the networks alone, never on
/// the number of ranks, so any job can take up what another left.
class Plan {
 public:
  explicit Plan(std::vector<InspectedNetwork> networks);

  const std::vector<InspectedNetwork>& networks() const { return networks_; }
  /// By network, fold and study, so that neighbours share their set-up.
  std::span<const Task> tasks() const { return tasks_; }
  std::span<const Task> tasks_of(std::size_t network) const;

  /// The tasks that `task` waits for.
  std::vector<const Task*> prerequisites(const Task& task) const;

  /// For each task, which of `count` shards of about equal cost it is in. A task is in the same
  /// shard as its prerequisites.
  std::vector<int> shard_of_tasks(int count) const;

  double seconds(std::size_t network) const;
  double peak_bytes(std::size_t network) const;

  /// "cora, fold 3, quantum 256-511".
  std::string describe(const Task& task) const;

 private:
  std::span<const Task> siblings(const Task& task) const;

  std::vector<InspectedNetwork> networks_;
  std::vector<Task> tasks_;
  std::vector<std::size_t> first_task_{0};
};

/// Cuts a list into `count` stretches of about equal cost, and returns each item's stretch.
std::vector<int> balanced_stretches(std::span<const double> costs, int count);

}  // namespace qlp
