#pragma once

#include "plan/inspection.h"

namespace qlp::test {

/// A made-up network: planning needs only its facts.
inline InspectedNetwork sized_network(Node nodes) {
  InspectedNetwork network;
  network.name = "big";
  network.facts = {
      {nodes, 1000, 5LL * nodes, 300.0 * nodes, 1e4 * nodes, 40}, digest_of(nodes), {}};
  return network;
}

}  // namespace qlp::test
