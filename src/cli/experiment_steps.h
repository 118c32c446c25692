#pragma once

#include "results/run_folder.h"
#include "run/manifest.h"
#include "run/status.h"

/// Steps that the commands on experiments share.
namespace qlp::cli {

/// Collective: inspects the networks, says how each file was read, and plans the tasks, as the
/// folder has them if one is given.
Plan make_plan(RankGroup& group, const Config& config, const RunFolder* folder = nullptr);

/// Notes why tasks failed, a line for each reason.
void note_failures(const Status& status);

/// On the root: warns where results.h5 could be taken for the manifest's, and is not.
void note_outdated_results(const RunFolder& folder, const Manifest& manifest);

/// On the root: writes results.h5, tidies the folder if no job is in it, and prints the summary.
void publish_results(const RunFolder& folder, const FolderLock& lock, const Manifest& manifest,
                     const PartIndex& parts, const Status& status);

}  // namespace qlp::cli
