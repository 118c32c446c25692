#pragma once

#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

#include "plan/plan.h"
#include "results/run_folder.h"

namespace qlp {

/// An experiment as a plan.json remembers it: enough to report on it and merge it, without the
/// configuration file or the networks, and to run it without inspecting them again or cutting its
/// tasks anew.
struct Manifest {
  Config config;
  Plan plan;
};

/// Whether a command's CONFIG names a file of ours, and not TOML.
inline bool is_frozen(const std::filesystem::path& config) {
  return config.extension() == ".json";
}

/// Leaves the file alone if it says the same already.
void write_manifest(const std::filesystem::path& file, const Manifest& manifest);

/// The configuration alone, for a job that is to plan it.
void write_frozen_config(const std::filesystem::path& file, const Config& config);
/// Collective: from such a file or a manifest. Throws `InputError`.
Config read_frozen_config(Comm comm, const std::filesystem::path& file);

/// Told, on the root, about what a migration leaves behind.
using Remark = std::function<void(std::string_view line)>;

/// Collective: the root reads the file, which may be another than the folder's own. The folder's
/// task lists come first, since its outcomes belong to them. Throws `InputError`.
Manifest read_manifest(Comm comm, const std::filesystem::path& file, const RunFolder& folder,
                       const Remark& remark);

/// Collective: the lists that the folder's outcomes for these networks belong to, and any others in
/// its manifest. That may be missing or damaged.
TaskListStore stored_task_lists(Comm comm, const RunFolder& folder,
                                const std::vector<InspectedNetwork>& networks,
                                const Remark& remark);

/// Throws `InputError` where the folder has no manifest.
void check_holds_experiment(const RunFolder& folder);

}  // namespace qlp
