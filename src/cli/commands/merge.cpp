#include <algorithm>
#include <string>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/experiment_steps.h"
#include "run/manifest.h"
#include "support/error.h"

namespace qlp::cli {
namespace {

ExitStatus merge_folder(const Arguments& arguments, Comm world) {
  world.on_root([&] {
    const RunFolder folder{arguments.text("DIR")};
    check_holds_experiment(folder);
    const FolderLock lock(Comm::self(), folder, FolderLock::Mode::kShared);
    const Manifest manifest = read_manifest(Comm::self(), folder.manifest(), folder, note);
    const PartIndex parts(Comm::self(), folder.parts());
    for (const std::string& line : parts.problems()) note(line);
    const Status status = status_of(manifest.plan, parts);
    note_failures(status);

    const auto finished = std::ranges::count_if(status.networks, &TaskCounts::complete);
    if (!status.all.complete()) {
      const std::string state = fmt::format(
          "{} is incomplete: {} of {} networks are finished, with {} tasks pending and {} failed",
          folder.path.string(), finished, status.networks.size(), status.all.pending,
          status.all.failed);
      if (!arguments.has("--partial")) {
        note_outdated_results(folder, manifest);
        throw Error("{}. Run or submit it again, or merge with --partial", state);
      }
      if (finished == 0) throw Error("{}, so there is nothing to merge", state);
      note(state + "; the results are marked partial");
    }
    publish_results(folder, lock, manifest, parts, status);
  });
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
