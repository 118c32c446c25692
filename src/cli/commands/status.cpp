#include "run/status.h"

#include <fmt/format.h>

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "api/experiment.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/facts.h"
#include "run/merge.h"
#include "slurm/submission.h"
#include "support/error.h"

namespace qlp::cli {
namespace {

// In the order of `ResultsState`.
constexpr std::array kResultsStateNames{"missing", "outdated", "partial", "current"};

Facts counts_as_json(const TaskCounts& counts) {
  return {{"tasks", counts.total()},
          {"done", counts.done},
          {"pending", counts.pending},
          {"failed", counts.failed}};
}

struct Report {
  /// The names of `status.networks`. Empty while a job has yet to plan the experiment.
  std::vector<std::string> names;
  Status status;
  ResultsState results = ResultsState::kMissing;
  std::vector<QueueEntry> jobs;

  const char* results_name() const { return kResultsStateNames[static_cast<std::size_t>(results)]; }
};

std::string status_as_json(const Report& report) {
  const Status& status = report.status;
  Facts json = counts_as_json(status.all);
  json["complete"] = !report.names.empty() && status.all.complete();
  json["results"] = report.results_name();
  json["networks"] = Facts::object();
  for (std::size_t n = 0; n < report.names.size(); ++n)
    json["networks"][report.names[n]] = counts_as_json(status.networks[n]);
  json["failures"] = json["jobs"] = Facts::array();
  for (const Failure& failure : status.failures) {
    json["failures"].push_back({{"network", report.names[failure.network]},
                                {"task", failure.first_task},
                                {"tasks", failure.tasks},
                                {"reason", failure.reason}});
  }
  for (const QueueEntry& entry : report.jobs) {
    json["jobs"].push_back({{"id", entry.job.id},
                            {"name", entry.name},
                            {"running", entry.running},
                            {"queued", entry.queued},
                            {"reason", entry.reason}});
  }
  return facts_as_json(json);
}

std::string status_as_table(const Report& report) {
  std::string jobs;
  for (const QueueEntry& entry : report.jobs) {
    jobs += fmt::format("job {} ({}): {} running, {} queued{}\n", entry.job.id, entry.name,
                        entry.running, entry.queued,
                        entry.reason.empty() ? "" : " (" + entry.reason + ')');
  }
  if (report.names.empty()) return jobs + "the experiment is not planned yet\n";

  const Status& status = report.status;
  TableRows rows{{"network", "done", "pending", "failed"}};
  for (std::size_t n = 0; n < report.names.size(); ++n) {
    const TaskCounts& counts = status.networks[n];
    rows.push_back({report.names[n], std::to_string(counts.done), std::to_string(counts.pending),
                    std::to_string(counts.failed)});
  }
  std::string text = format_table(rows) + "\n";
  for (const Failure& failure : status.failures) text += "failed: " + failure.describe() + "\n";
  return text + jobs +
         fmt::format("{} of {} tasks done, {} pending, {} failed; results.h5 is {}\n",
                     status.all.done, status.all.total(), status.all.pending, status.all.failed,
                     report.results_name());
}

Report report_on_tasks(const RunFolder& folder) {
  check_holds_experiment(folder);
  const Manifest manifest = read_manifest(Comm::self(), folder.manifest(), folder, note);
  const PartIndex parts = read_parts(folder, {note});
  Report report{{}, status_of(manifest.plan, parts), state_of_results(folder.results(), manifest)};
  for (const InspectedNetwork& network : manifest.plan.networks())
    report.names.push_back(network.name);
  return report;
}

ExitStatus show_status(const Arguments& arguments, Comm /*world*/) {
  const RunFolder folder{arguments.text("DIR")};
  const std::optional<Submission> latest = latest_submission(folder);
  // Until the planning job has run, any plan and results in the folder are an earlier experiment's.
  const bool unplanned = latest && (latest->awaits_planning(folder) || !exists(folder.manifest()));
  Report report = unplanned ? Report{} : report_on_tasks(folder);
  if (unplanned && exists(folder.results())) report.results = ResultsState::kOutdated;
  try {
    if (latest) report.jobs = in_queue(latest->jobs());
    if (unplanned && report.jobs.empty())
      note(fmt::format("the planning job has ended; see {}", (latest->path / "plan.log").string()));
  } catch (const Error& error) {
    // A finished folder is often copied to a machine without SLURM.
    if (report.results != ResultsState::kCurrent)
      note(fmt::format("the queue is not shown: {}", error.what()));
  }
  print(arguments.has("--json") ? status_as_json(report) : status_as_table(report));
  return kDone;
}

}  // namespace

Command status_command() {
  return {
      "status",
      "Show which tasks of an experiment are done, pending and failed, and its jobs in the queue",
      "qlp status results/quickstart",
      {{"DIR", "", "The experiment's folder"}, {"--json", "", "Print JSON"}},
      show_status,
      MpiUse::kNever};
}

}  // namespace qlp::cli
