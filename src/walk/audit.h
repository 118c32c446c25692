#pragma once

#include "graph/splits/split.h"
#include "walk/engines.h"

namespace qlp {

/// Collective: checks an engine against its auditor, on a few columns of `split.training`.
///
/// `engine` was made for `use`, and works as it does in a run: on a full block, and at every time.
/// The auditor then repeats the first, middle and last time. Returns the largest difference between
/// their column sums or single amplitudes, as `use.output` says. Throws `Error` if it is too large.
///
/// `columns` are places in a fixed list of nodes, which starts with the largest hub. For probes,
/// `columns.begin` instead seeds the signs of one probe, and the result is the length of the vector
/// of differences at all its marks.
double audit(Engine& engine, const EngineUse& use, const SplitGraph& split, Range columns);

/// Collective: checks `Engine::walk_vectors` at this tolerance and the last time. The engine walks
/// a full block of `starts`, and the auditor the first of them. Throws `Error` if the two results
/// differ by more than the tolerance, or than the limit of `audit` if that is larger.
void audit_vectors(Engine& engine, const EngineUse& use, const SparseColumns& starts,
                   double tolerance);

/// The request to audit for `use`, which is usually `use` itself. For probes on a large network the
/// auditor would take about as long as all the tasks, so only the last time is kept, and shortened.
EngineUse audited_use(const Workload& workload, EngineUse use);

Cost audit_cost(const Workload& workload, const EngineUse& use, Range columns);

}  // namespace qlp
