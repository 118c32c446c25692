#pragma once

#include <nlohmann/json_fwd.hpp>

#include "plan/task.h"

/// How plan.json holds a task list. A sweep has thousands, so each is one short row:
///
///     [identity, key version, study, [subject, ...], [series, ...]]
///
/// A series is [kind, stage, [first split, end], first bound, lengths, block width, fixed seconds,
/// seconds each, inputs]. `lengths` gives the ranges in runs, as [[length, how many], ...].
namespace qlp {

nlohmann::json task_list_to_json(const TaskList& list);
TaskList task_list_from_json(const nlohmann::json& row);

}  // namespace qlp
