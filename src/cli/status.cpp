#include "experiment/status.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "cli/command.h"
#include "cli/console.h"
#include "experiment/manifest.h"

namespace qlp::cli {
namespace {

nlohmann::ordered_json counts_as_json(const TaskCounts& counts) {
  return {{"tasks", counts.total()},
          {"done", counts.done},
          {"pending", counts.pending},
          {"failed", counts.failed}};
}

std::string status_as_json(const Plan& plan, const Status& status) {
  nlohmann::ordered_json json = counts_as_json(status.all);
  json["complete"] = status.all.complete();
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

std::string status_as_table(const Plan& plan, const Status& status) {
  TableRows rows{{"network", "done", "pending", "failed"}};
  for (std::size_t n = 0; n < plan.networks().size(); ++n) {
    const TaskCounts& counts = status.networks[n];
    rows.push_back({plan.networks()[n].name, std::to_string(counts.done),
                    std::to_string(counts.pending), std::to_string(counts.failed)});
  }
  std::string text = format_table(rows) + "\n";
  for (const Failure& failure : status.failures) text += "failed: " + failure.describe() + "\n";
  return text + fmt::format("{} of {} tasks done, {} pending, {} failed\n", status.all.done,
                            status.all.total(), status.all.pending, status.all.failed);
}

ExitStatus show_status(const Arguments& arguments, Comm world) {
  world.on_root([&] {
    const RunFolder folder{arguments.text("DIR")};
    const Plan plan = read_manifest(folder).plan;
    const PartIndex parts(Comm::self(), folder.parts());
    for (const std::string& line : parts.damage()) note(line);
    print(
        (arguments.has("--json") ? status_as_json : status_as_table)(plan, status_of(plan, parts)));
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
