#pragma once

#include <filesystem>

#include "plan/plan.h"
#include "results/run_folder.h"

namespace qlp {

/// An experiment as a plan.json remembers it: enough to report on it and merge it, without the
/// configuration file or the networks, and to run it without inspecting them again.
struct Manifest {
  Config config;
  Plan plan;
};

/// Leaves the file alone if it says the same already.
void write_manifest(const std::filesystem::path& file, const Manifest& manifest);

/// Collective: the root reads the file. Throws `InputError`.
Manifest read_manifest(Comm comm, const std::filesystem::path& file);

/// Throws `InputError` where the folder has no manifest.
void check_holds_experiment(const RunFolder& folder);

}  // namespace qlp
