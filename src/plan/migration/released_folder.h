#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "plan/task_lists.h"
#include "results/part_index.h"

namespace qlp {

struct MigratedLists {
  TaskListStore lists;
  /// The networks whose stored quantum values cannot be trusted.
  std::vector<std::string> distrusted;
  /// Those with rankings or samples from the Krylov engine. Solver options could spoil these, and
  /// that release never audited them.
  std::vector<std::string> unaudited;
};

/// The task lists of a run folder that release 1.0.0 wrote.
///
/// That release stored what an engine computed whether or not its audit passed. Where an audit
/// found a difference, or an outcome is impossible, the lists that use the engine are left out.
/// They are then cut anew, under keys that none of those outcomes has.
MigratedLists migrate_released_folder(const std::vector<InspectedNetwork>& networks,
                                      Studies studies, const PartIndex& parts);

/// Collective. That release's plan.json names only the last experiment, while its parts can hold
/// the outcomes of any before. These are the lists that find such outcomes for these networks,
/// where `stored` has none. Those that use an engine count only beside audits that passed.
MigratedLists recover_released_lists(Comm comm, const std::vector<InspectedNetwork>& networks,
                                     Studies studies, const TaskListStore& stored,
                                     const std::filesystem::path& parts_folder);

}  // namespace qlp
