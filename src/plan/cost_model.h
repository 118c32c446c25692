#pragma once

#include <vector>

#include "plan/inspection.h"

/// What every task costs, and how work is cut into tasks. Engines, scores and studies estimate
/// their own costs; docs/performance.md sets the sums beside measurements.
namespace qlp {

/// The program before it has loaded anything.
constexpr double kProgramBytes = 60e6;
/// What loading a network adds to that, on the rank that needs most.
double drawing_bytes(const Model& model);
double reading_bytes(const NetworkFile& file);
/// A generous guess at the same, without loading, where so many ranks share the matrix. Throws
/// `InputError` for a file that cannot be opened.
double guessed_loading_bytes(const NetworkConfig& network, int ranks);
/// The program with the network loaded and split: what every task needs.
double graph_bytes(const Workload& workload);

struct Cut {
  /// Ranges are a multiple of this, except the last.
  Node multiple = 1;
  /// Aim at this many ranges, as long as each takes between a twentieth of a second and
  /// `most_seconds`.
  int tasks = 32;
  Node longest = kMaxNodes;
  double most_seconds = 15;
};

/// The bounds of ranges that cover [0, count). They do not depend on the number of ranks.
std::vector<Node> cut_range(Node count, double seconds_each, const Cut& cut = {});

}  // namespace qlp
