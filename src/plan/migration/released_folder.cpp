#include "plan/migration/released_folder.h"

#include <algorithm>
#include <set>
#include <utility>

#include "plan/migration/released_tasks.h"
#include "plan/plan.h"
#include "support/error.h"

namespace qlp {
namespace {

// Running again repeated the audits alone, and tidying then removed their failures. In such a
// folder, only the outcomes themselves can show that they are wrong.
bool discredits_engine(const InspectedNetwork& network, const Task& task, const PartIndex& parts) {
  if (task.list->study != "quantum") return false;
  if (task.kind() == kReleasedAuditKind) {
    return std::ranges::any_of(parts.all_failures(task.key), [](const std::string& reason) {
      return reason.starts_with("audit failed");
    });
  }
  if (!parts.is_done(task.key)) return false;
  const Record record = parts.load(task.key);
  try {
    task.list->owner->check(network, task, record);
    return false;
  } catch (const Error&) {
    return true;
  }
}

}  // namespace

MigratedLists migrate_released_folder(const std::vector<InspectedNetwork>& networks,
                                      Studies studies, const PartIndex& parts) {
  // What is trusted now stays trusted, so no failed audit may be overlooked.
  parts.check_all_were_read();
  TaskListStore released;
  for (const InspectedNetwork& network : networks) {
    for (TaskList& list : released_task_lists(network)) {
      const Study* study = *std::ranges::find(studies, list.study, &Study::name);
      list.identity = list_identity(network, *study, list.subjects);
      released.add(std::move(list));
    }
  }

  MigratedLists migrated;
  std::set<Digest> left_out;
  const Plan plan(networks, studies, released);
  for (std::size_t n = 0; n < networks.size(); ++n) {
    const auto discredits = [&](const Task& task) {
      return discredits_engine(networks[n], task, parts);
    };
    if (std::ranges::none_of(plan.tasks_of(n), discredits)) continue;
    migrated.distrusted.push_back(networks[n].name);
    for (const Task& task : plan.tasks_of(n)) {
      if (task.list->engine_use) left_out.insert(task.list->identity);
    }
  }
  for (const auto& [identity, list] : released.all()) {
    if (!left_out.contains(identity)) migrated.lists.add(list);
  }
  return migrated;
}

}  // namespace qlp
