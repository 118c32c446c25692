#pragma once

#include <memory>

#include "graph/split.h"
#include "walk/engines.h"

namespace qlp::cli {

/// Collective on `world`, each of whose ranks holds the whole graph: an engine that has passed an
/// audit on this rank, at the column of the largest hub. Throws `Error` if any rank's has not.
std::unique_ptr<Engine> audited_engine(Comm world, const SplitGraph& whole, const EngineUse& use);

}  // namespace qlp::cli
