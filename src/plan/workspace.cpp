#include "plan/workspace.h"

#include "plan/cost_model.h"
#include "support/error.h"

namespace qlp {

Workspace::Workspace(Comm group, const Plan& plan, const PartIndex& parts)
    : group_(group), plan_(plan), parts_(parts) {}

void Workspace::turn_to(const Task& task) {
  const bool same_network = task_ != nullptr && task_->network == task.network;
  const bool same_graph = same_network && task_->fold == task.fold;
  // Studies use an engine in different ways, and their buffers should not add up.
  if (!same_graph || task_->study != task.study) engine_.reset();
  if (!same_graph) split_.reset();
  if (!same_network) network_.reset();
  task_ = &task;
}

const Network& Workspace::network() {
  if (network_) return *network_;
  Network loaded = obtain_network(group_, config()).network;
  if (loaded.graph.digest() != config().facts.graph ||
      loaded.labels.digest() != config().facts.labels) {
    throw Error("{} has changed since the run started", config().origin());
  }
  return network_.emplace(std::move(loaded));
}

const Split& Workspace::split() {
  const Settings& settings = config().settings;
  if (!split_) split_ = Folds(network().graph, settings.folds, settings.seed).split(task_->fold);
  return *split_;
}

Engine& Workspace::engine() {
  if (!engine_) {
    EngineSettings settings = config().settings.engine;
    settings.planned_sources = source_count(config());
    engine_ = make_engine(split().training, settings);
  }
  return *engine_;
}

}  // namespace qlp
