#pragma once

#include <string>

#include "graph/graph.h"

/// Tests, in time linear in the graph, for cases in which sampling need not even start. Each gives
/// the reason as a sentence for the user, or nothing.
namespace qlp {

/// The quantum samplers give up where a smaller share of the shots is useful.
constexpr double kRarestUsefulShot = 1e-9;

/// Has a reason exactly where no walk of `steps` (2 or 3) ends in a useful pair. `graph` is whole.
std::string path_obstacle(const Graph& graph, int steps);

/// Collective. A quantum walk that passes this test may still turn out to be hopeless.
std::string walk_obstacle(const Graph& graph, double t);

/// The reason to give where less than `share` of the shots is useful.
std::string rare_shots_reason(double share, double t);

}  // namespace qlp
