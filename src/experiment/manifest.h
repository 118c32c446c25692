#pragma once

#include <string>

#include "experiment/plan.h"
#include "results/run_folder.h"

namespace qlp {

/// An experiment as its folder remembers it: enough to report on it and merge it, without the
/// configuration file or the networks.
struct Manifest {
  std::string config_text;
  Plan plan;
};

void write_manifest(const RunFolder& folder, const Config& config, const Plan& plan);

/// Throws `InputError` where the folder holds no experiment.
Manifest read_manifest(const RunFolder& folder);

}  // namespace qlp
