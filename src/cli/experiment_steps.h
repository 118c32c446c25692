#pragma once

#include <string>

#include "experiment/status.h"
#include "results/run_folder.h"

/// Steps that the commands on experiments share.
namespace qlp::cli {

/// Collective: surveys the networks, says how each file was read, and plans the tasks.
Plan make_plan(Comm world, const Config& config);

/// Notes why tasks failed, a line for each reason.
void note_failures(const Status& status);

/// On the root, with the folder locked: writes results.h5, tidies the parts and prints the summary.
void publish_results(const RunFolder& folder, const std::string& config_text, const Plan& plan,
                     const PartIndex& parts, const Status& status);

}  // namespace qlp::cli
