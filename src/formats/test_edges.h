#pragma once

#include <string>
#include <vector>

#include "formats/reading.h"

/// Makes a network's `TestSet` from a second file, or from the times in the network's own file.
namespace qlp {

/// Test edges with their own labels and node numbers, before they are matched with the network.
struct TestInput {
  Labels labels;
  std::vector<Edge> edges;
  /// One for each edge, as the file gave it, or empty.
  std::vector<double> weights;
  /// In a split by time: the training edges that a second cut would hold out.
  std::vector<Edge> latest_training;
  /// For messages: "the test file x.txt".
  std::string origin;
};

/// For each of `labels`, its place among `known`, or `kDropped`.
std::vector<Node> places_among(const Labels& known, const Labels& labels);

/// Leaves `parsed` with the nodes and edges of the rows before the cut, and returns the edges of
/// the later rows. Throws `InputError` if no edge is before the cut.
///
/// An edge's time is that of its earliest row. With the E edges in order of time, the cut is the
/// time of edge number ⌊(1 - `test_share`) E⌋, counting from 0. An edge takes the largest weight
/// of its rows on its own side of the cut.
TestInput cut_by_time(ParsedNetwork& parsed, double test_share, const std::string& file_name);

/// Collective; only the root needs `input`. The edges of `input` that are new and join known nodes
/// are added to the network, and become its test set. Throws `InputError` if there are none.
///
/// Any weights of the network must still be as its file gave them. No test edge gets more than the
/// largest of those weights, and each gets exactly that much if `input` has no weights.
void add_test_edges(NetworkFile& file, const TestInput& input);

}  // namespace qlp
