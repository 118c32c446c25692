#pragma once

#include <string>
#include <vector>

#include "formats/reading.h"

/// From a second file, or from the times in the first, to a `TestSet`.
namespace qlp {

/// Edges among labels of their own, before they are matched with a training network.
struct TestInput {
  Labels labels;
  std::vector<Edge> edges;
  std::vector<Edge> latest_training;
  /// For messages: "the test file x.txt".
  std::string origin;
};

/// Leaves `parsed` with the nodes and edges of the rows before the cut, and returns the edges of
/// the others. Throws `InputError` if no edge is before it.
///
/// An edge's time is that of its earliest row. With the E edges in order of time, the cut is the
/// time of the one at place ⌊(1 - `test_share`) E⌋, from 0. The training edges are cut likewise.
TestInput cut_by_time(ParsedNetwork& parsed, double test_share, const std::string& file_name);

/// Collective, with the root's `input`: adds to the network the edges that it lacks between nodes
/// that it has, as its test set. Throws `InputError` if there are none.
void add_test_edges(NetworkFile& file, const TestInput& input);

}  // namespace qlp
