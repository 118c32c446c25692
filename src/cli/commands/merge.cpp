#include "api/experiment.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/summary.h"

namespace qlp::cli {
namespace {

ExitStatus merge_folder(const Arguments& arguments, Comm world) {
  const MergeOptions options{{arguments.text("DIR")}, arguments.has("--partial")};
  world.on_root(
      [&] { print_summary(options.folder.results(), merge_experiment(options, {note}).plan); });
  return kDone;
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Write DIR/results.h5 from the finished tasks",
          "qlp merge results/quickstart",
          {{"DIR", "", "The experiment's folder"},
           {"--partial", "", "Leave out unfinished networks, and mark the file"}},
          merge_folder,
          MpiUse::kNever};
}

}  // namespace qlp::cli
