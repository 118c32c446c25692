#include "cli/experiment_steps.h"

#include <fmt/core.h>

#include <set>

#include "cli/console.h"
#include "experiment/merge.h"

namespace qlp::cli {
namespace {

// A sweep of thousands should not bury the end of its log.
constexpr std::size_t kMostListed = 30;

}  // namespace

Plan make_plan(Comm world, const Config& config) {
  Plan plan(survey(world, config));
  std::set<std::string> said;
  for (const SurveyedNetwork& network : plan.networks()) {
    const std::string line = network.origin() + ": " + network.reading_notes;
    if (!network.reading_notes.empty() && said.insert(line).second) note(line);
  }
  return plan;
}

void note_failures(const Status& status) {
  for (std::size_t i = 0; i < std::min(status.failures.size(), kMostListed); ++i) {
    note("failed: " + status.failures[i].describe());
  }
  if (status.failures.size() > kMostListed) note("qlp status lists the other failures");
}

void publish_results(const RunFolder& folder, const std::string& config_text, const Plan& plan,
                     const PartIndex& parts, const Status& status) {
  merge_results(folder.results(), config_text, plan, parts, status);
  try {
    parts.compact();
  } catch (const std::exception& error) {
    note(fmt::format("warning: the results are whole, but the parts were not tidied: {}",
                     error.what()));
  }
  for (const SummaryTable& table : summarise_results(folder.results(), plan, kMostListed)) {
    print(fmt::format("{}\n\n{}\n", table.caption, format_table(table.rows)));
  }
  if (plan.networks().size() > kMostListed) {
    print(
        fmt::format("These are the first {} networks; qlp-analyze reports on all.\n", kMostListed));
  }
  note("wrote " + folder.results().string());
}

}  // namespace qlp::cli
