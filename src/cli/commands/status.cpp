#include "run/status.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <array>

#include "cli/command.h"
#include "cli/console.h"
#include "run/merge.h"

namespace qlp::cli {
namespace {

// In the order of `ResultsState`.
constexpr std::array kResultsStateNames{"missing", "outdated", "partial", "current"};

nlohmann::ordered_json counts_as_json(const TaskCounts& counts) {
  return {{"tasks", counts.total()},
          {"done", counts.done},
          {"pending", counts.pending},
          {"failed", counts.failed}};
}

std::string status_as_json(const Plan& plan, const Status& status, const char* results) {
  nlohmann::ordered_json json = counts_as_json(status.all);
  json["complete"] = status.all.complete();
  json["results"] = results;
  for (std::size_t n = 0; n < plan.networks().size(); ++n) {
    json["networks"][plan.networks()[n].name] = counts_as_json(status.networks[n]);
  }
  json["failures"] = nlohmann::ordered_json::array();
  for (const Failure& failure : status.failures) {
    json["failures"].push_back({{"network", plan.networks()[failure.network].name},
                                {"task", failure.first_task},
                                {"tasks", failure.tasks},
                                {"reason", failure.reason}});
  }
  return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

std::string status_as_table(const Plan& plan, const Status& status, const char* results) {
  TableRows rows{{"network", "done", "pending", "failed"}};
  for (std::size_t n = 0; n < plan.networks().size(); ++n) {
    const TaskCounts& counts = status.networks[n];
    rows.push_back({plan.networks()[n].name, std::to_string(counts.done),
                    std::to_string(counts.pending), std::to_string(counts.failed)});
  }
  std::string text = format_table(rows) + "\n";
  for (const Failure& failure : status.failures) text += "failed: " + failure.describe() + "\n";
  return text + fmt::format("{} of {} tasks done, {} pending, {} failed; results.h5 is {}\n",
                            status.all.done, status.all.total(), status.all.pending,
                            status.all.failed, results);
}

ExitStatus show_status(const Arguments& arguments, Comm world) {
  world.on_root([&] {
    const RunFolder folder{arguments.text("DIR")};
    check_holds_experiment(folder);
    const Manifest manifest = read_manifest(Comm::self(), folder.manifest(), folder, note);
    const PartIndex parts(Comm::self(), folder.parts());
    for (const std::string& line : parts.damage()) note(line);
    const auto results = static_cast<std::size_t>(state_of_results(folder.results(), manifest));
    const auto format = arguments.has("--json") ? status_as_json : status_as_table;
    print(format(manifest.plan, status_of(manifest.plan, parts), kResultsStateNames[results]));
  });
  return kDone;
}

}  // namespace

Command status_command() {
  return {"status",
          "Show which tasks of an experiment are done, pending and failed",
          "qlp status results/quickstart",
          {{"DIR", "", "The experiment's folder"}, {"--json", "", "Print JSON"}},
          show_status};
}

}  // namespace qlp::cli
