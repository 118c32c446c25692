#pragma once

#include <memory>
#include <optional>

#include "plan/plan.h"

namespace qlp {

/// What a group of ranks has set up for its current task. Each thing is made on first use, which
/// is collective, and kept while the following tasks can use it.
class Workspace {
 public:
  /// `parts` holds the outcomes of earlier stages.
  Workspace(Comm group, const Plan& plan, const PartIndex& parts);

  /// Drops whatever does not serve `task`.
  void turn_to(const Task& task);

  Comm group() const { return group_; }
  const InspectedNetwork& config() const { return plan_.networks()[task_->network]; }

  const Network& network();
  /// The task's fold held out of the network.
  const Split& split();
  /// The configured engine, on the training graph.
  Engine& engine();
  /// The tasks that the current one waited for. Load their records inside `group().agree`.
  Outcomes earlier() const { return {plan_.prerequisites(*task_), parts_}; }

 private:
  Comm group_;
  const Plan& plan_;
  const PartIndex& parts_;
  const Task* task_ = nullptr;
  std::optional<Network> network_;
  std::optional<Split> split_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace qlp
