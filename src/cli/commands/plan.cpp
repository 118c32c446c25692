#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <string>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/experiment_steps.h"
#include "plan/memory.h"
#include "support/error.h"
#include "support/text.h"

namespace qlp::cli {
namespace {

ExitStatus show_plan(const Arguments& arguments, Comm world) {
  RankGroup group(world);
  const std::filesystem::path file = arguments.text("CONFIG");
  const Config config =
      is_frozen(file) ? read_frozen_config(world, file) : read_config(world, file);
  if (arguments.has("--save") && !is_frozen(arguments.text("--save")))
    throw InputError("--save needs a name that ends in .json, not '{}'", arguments.text("--save"));
  const Manifest manifest{config, make_plan(group, config)};
  const Plan& plan = manifest.plan;
  const auto core_hours = [](double seconds) {
    return fmt::format(fmt::runtime(seconds < 3.6e6 ? "{:.3g}" : "{:.0f}"), seconds / 3600);
  };

  TableRows rows{
      {"network", "nodes", "edges", "ranks_per_matrix", "tasks", "memory a rank", "core-hours"}};
  double seconds = 0;
  double bytes = plan.merge_bytes();
  for (std::size_t n = 0; n < plan.networks().size(); ++n) {
    const InspectedNetwork& network = plan.networks()[n];
    rows.push_back(
        {network.name, std::to_string(network.facts.nodes), std::to_string(network.facts.edges),
         std::to_string(network.settings.ranks_per_matrix), std::to_string(plan.tasks_of(n).size()),
         format_bytes(plan.peak_bytes(n)), core_hours(plan.seconds(n))});
    seconds += plan.seconds(n);
    bytes = std::max(bytes, plan.peak_bytes(n));
  }
  try {
    check_plan_fits(plan, memory_per_rank(world));
  } catch (const InputError& error) {
    note(fmt::format("warning: this would not run here: {}", error.what()));
  }
  world.on_root([&] {
    if (arguments.has("--save")) write_manifest(arguments.text("--save"), manifest);
    print(format_table(rows));
    print(fmt::format(
        "\nIn all: {} tasks, about {} core-hours ({} on one core), and {} of memory a rank at the "
        "peak.\n",
        plan.tasks().size(), core_hours(seconds), format_duration(seconds), format_bytes(bytes)));
  });
  return kDone;
}

}  // namespace

Command plan_command() {
  return {"plan",
          "Check an experiment and estimate its tasks, memory and core-hours",
          "qlp plan configs/quickstart.toml",
          {{"CONFIG", "", "The experiment, in TOML"},
           {"--save", "FILE.json",
            "Also write the plan, which run and submit take in place of CONFIG"}},
          show_plan,
          MpiUse::kWhereLaunched};
}

}  // namespace qlp::cli
