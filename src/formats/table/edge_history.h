#pragma once

#include <vector>

#include "formats/reading.h"

namespace qlp {

/// The rows of a KONECT "dynamic" file, each of which adds an edge or removes it. The third cell is
/// +1 or -1, and the fourth may be a time.
class EdgeHistory {
 public:
  /// In a directed network, each direction is added and removed by itself.
  EdgeHistory(Reading& reading, bool directed) : reading_(reading), directed_(directed) {}

  void add(Edge edge, const Row& row);
  /// Gives the reading the edges that are there at the end.
  void finish() &&;

 private:
  struct Event {
    Edge edge;
    double time;
    bool adds;
  };

  Reading& reading_;
  bool directed_;
  std::vector<Event> events_;
};

}  // namespace qlp
