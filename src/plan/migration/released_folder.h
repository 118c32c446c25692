#pragma once

#include <string>
#include <vector>

#include "plan/task_lists.h"
#include "results/part_index.h"

namespace qlp {

struct MigratedLists {
  TaskListStore lists;
  /// The networks whose stored quantum values cannot be trusted.
  std::vector<std::string> distrusted;
};

/// The task lists of a run folder that release 1.0.0 wrote.
///
/// That release stored what an engine computed whether or not its audit passed. Where an audit
/// found a difference, or an outcome is impossible, the lists that use the engine are left out.
/// They are then cut anew, under keys that none of those outcomes has.
MigratedLists migrate_released_folder(const std::vector<InspectedNetwork>& networks,
                                      Studies studies, const PartIndex& parts);

}  // namespace qlp
