#pragma once

#include <vector>

#include "plan/inspection.h"

/// Estimates of time, in seconds of one core, and of memory, in bytes on one rank. They cut and
/// balance tasks and inform `qlp plan`; docs/performance.md sets them beside measurements.
namespace qlp {

/// How many start nodes the probabilities of one graph take.
Node source_count(const InspectedNetwork& network);

/// One column of `Engine::column_sums` over the network's t grid.
double column_sums_seconds(const InspectedNetwork& network);
/// One column of `Engine::walk` with `times` times, up to `longest_time`.
double walk_seconds(const InspectedNetwork& network, double longest_time, std::size_t times);
/// As `walk_seconds`, on the Krylov engine whatever the settings say.
double krylov_seconds(const InspectedNetwork& network, double longest_time, std::size_t times);
/// Extending this many paths by one step in a sparse product.
double path_seconds(const InspectedNetwork& network, double paths);

/// The program before it has loaded anything.
constexpr double kProgramBytes = 60e6;
/// What loading a network adds to that, on the rank that needs most.
double drawing_bytes(const Model& model);
double reading_bytes(const NetworkFile& file);
/// The program with the network loaded and split: what every task needs.
double graph_bytes(const InspectedNetwork& network);
/// What an engine adds to that, for `column_sums` over the t grid, or for a `walk` with so many
/// times.
double column_sums_bytes(const InspectedNetwork& network);
double walk_bytes(const InspectedNetwork& network, std::size_t times);
double krylov_bytes(const InspectedNetwork& network);

struct Cut {
  /// Ranges are a multiple of this, except the last.
  Node multiple = 1;
  /// Aim at this many ranges, as long as each takes between a twentieth of a second and 15 seconds.
  int tasks = 32;
  Node longest = kMaxNodes;
};

/// Cuts [0, count) into ranges, in a way that does not depend on the number of ranks.
std::vector<NodeRange> cut_range(Node count, double seconds_each, const Cut& cut = {});

/// The `Cut` that suits the network's engine.
Cut engine_cut(const InspectedNetwork& network);

}  // namespace qlp
