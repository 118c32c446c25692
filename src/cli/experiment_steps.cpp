#include "cli/experiment_steps.h"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "cli/console.h"
#include "cli/summary.h"
#include "plan/advice.h"
#include "run/merge.h"
#include "studies/studies.h"
#include "support/error.h"
#include "support/text.h"

namespace qlp::cli {
namespace {

void tidy(const RunFolder& folder, const PartIndex& parts) {
  try {
    folder.remove_abandoned_drafts();
    folder.remove_checkpoints();
    parts.compact();
  } catch (const std::exception& error) {
    note(fmt::format("warning: the results are whole, but the parts were not tidied: {}",
                     reason_of(error)));
  }
}

// Unlike the notes, these are never summed up: each may mean that a network is the wrong one.
void note_reading_warnings(const Plan& plan) {
  for (const InspectedNetwork& network : plan.networks()) {
    for (const std::string& warning : terminated_fields(network.reading_warnings, '\n'))
      note(fmt::format("warning: {}: {}", network.name, warning));
  }
}

}  // namespace

Plan make_plan(RankGroup& group, const Config& config, const RunFolder* folder) {
  std::vector<InspectedNetwork> networks = inspect_networks(group, config);
  TaskListStore stored = folder != nullptr
                             ? stored_task_lists(group.world(), *folder, networks, note)
                             : TaskListStore();
  Plan plan(std::move(networks), all_studies(), std::move(stored));
  note_readings(plan);
  note_reading_warnings(plan);
  for (const std::string& line : advise_estimates(plan)) note(line);
  return plan;
}

void note_failures(const Status& status) {
  for (std::size_t i = 0; i < std::min(status.failures.size(), kMostListed); ++i) {
    note("failed: " + status.failures[i].describe());
  }
  if (status.failures.size() > kMostListed) note("qlp status lists the other failures");
}

void note_outdated_results(const RunFolder& folder, const Manifest& manifest) {
  if (state_of_results(folder.results(), manifest) == ResultsState::kOutdated)
    note(fmt::format("warning: {} is left from other settings or data", folder.results().string()));
}

void publish_results(const RunFolder& folder, const FolderLock& lock, const Manifest& manifest,
                     const PartIndex& parts, const Status& status) {
  merge_results(folder.results(), manifest, parts, status);
  note("wrote " + folder.results().string());
  // Where tasks are pending, a job may be at work that a lock local to this machine does not show.
  if (status.all.pending == 0 && lock.try_alone()) tidy(folder, parts);
  print_summary(folder.results(), manifest.plan);
}

}  // namespace qlp::cli
