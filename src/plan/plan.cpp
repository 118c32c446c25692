#include "plan/plan.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "plan/cost_model.h"

namespace qlp {
namespace {

// Raise this when a change makes stored outcomes wrong or unreadable: they are then computed again.
constexpr int kOutcomeVersion = 1;

constexpr double kTaskOverheadSeconds = 3e-4;

Digest key_of(const InspectedNetwork& network, const Task& task) {
  const Digest deal = task.fold == kWholeGraph
                          ? Digest{}
                          : digest_of(network.settings.seed, network.settings.folds);
  return digest_of(kOutcomeVersion, task.study->name(), network.facts.graph, deal, task.fold,
                   task.kind, task.stage, task.range.begin, task.range.end,
                   task.study->inputs(network, task));
}

}  // namespace

Plan::Plan(std::vector<InspectedNetwork> networks) : networks_(std::move(networks)) {
  for (std::size_t n = 0; n < networks_.size(); ++n) {
    for (const Study* study : studies()) {
      for (Task task : study->plan(networks_[n])) {
        task.study = study;
        task.network = n;
        task.key = key_of(networks_[n], task);
        // Rounded, so that machines whose maths libraries differ in a last digit agree on shards.
        task.seconds = std::round((task.seconds + kTaskOverheadSeconds) * 1e4) / 1e4;
        tasks_.push_back(task);
      }
    }
    std::ranges::stable_sort(std::span(tasks_).subspan(first_task_.back()), {}, &Task::fold);
    first_task_.push_back(tasks_.size());
  }
}

std::span<const Task> Plan::tasks_of(std::size_t network) const {
  return tasks().subspan(first_task_[network], first_task_[network + 1] - first_task_[network]);
}

// The tasks of the same network, fold and study, which stand together.
std::span<const Task> Plan::siblings(const Task& task) const {
  const std::span<const Task> all = tasks_of(task.network);
  const auto related = [&](const Task& other) {
    return other.fold == task.fold && other.study == task.study;
  };
  const auto first =
      std::find_if(std::ranges::lower_bound(all, task.fold, {}, &Task::fold), all.end(), related);
  return {first, std::find_if_not(first, all.end(), related)};
}

std::vector<const Task*> Plan::prerequisites(const Task& task) const {
  std::vector<const Task*> earlier;
  if (task.stage == 0) return earlier;
  for (const Task& other : siblings(task)) {
    if (other.stage < task.stage) earlier.push_back(&other);
  }
  return earlier;
}

std::vector<int> Plan::shard_of_tasks(int count) const {
  std::vector<double> costs;
  std::vector<std::size_t> bundle_of;
  while (bundle_of.size() < tasks_.size()) {
    const std::span<const Task> family = siblings(tasks_[bundle_of.size()]);
    const bool staged =
        std::ranges::any_of(family, [](const Task& task) { return task.stage > 0; });
    for (const Task& task : family) {
      if (!staged || &task == family.data()) costs.push_back(0);
      costs.back() += task.seconds;
      bundle_of.push_back(costs.size() - 1);
    }
  }
  const std::vector<int> stretch = balanced_stretches(costs, count);
  std::vector<int> shards(tasks_.size());
  std::ranges::transform(bundle_of, shards.begin(),
                         [&](std::size_t bundle) { return stretch[bundle]; });
  return shards;
}

double Plan::seconds(std::size_t network) const {
  double total = 0;
  for (const Task& task : tasks_of(network)) total += task.seconds;
  return total;
}

double Plan::peak_bytes(std::size_t network) const {
  const double largest_task = std::ranges::max(tasks_of(network), {}, &Task::bytes).bytes;
  return std::max(kProgramBytes + networks_[network].facts.loading_bytes,
                  graph_bytes(networks_[network]) + largest_task);
}

std::string Plan::describe(const Task& task) const {
  return fmt::format("{}, {}, {} {}-{}", networks_[task.network].name,
                     task.fold == kWholeGraph ? "whole graph" : fmt::format("fold {}", task.fold),
                     task.study->name(), task.range.begin,
                     std::max(task.range.begin, task.range.end - 1));
}

std::vector<int> balanced_stretches(std::span<const double> costs, int count) {
  const double total = std::accumulate(costs.begin(), costs.end(), 0.0);
  std::vector<int> stretches;
  double before = 0;
  for (const double cost : costs) {
    stretches.push_back(std::min(static_cast<int>((before + cost / 2) / total * count), count - 1));
    before += cost;
  }
  return stretches;
}

}  // namespace qlp
