#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "methods/ranking/evaluation.h"

namespace qlp {

struct Prediction {
  Edge pair;
  /// For a score of amplitudes, the square. Tied pairs all have the score of the first of them.
  double score = 0;
};

/// Collective on `team`, each of whose ranks holds the whole graph and gets the whole answer.
///
/// The `count` candidate pairs that a scorer of one variant puts first, or as many as have a score
/// above zero. Tied pairs are in canonical order. A pair starts with its lower node; given `node`,
/// only its pairs take part, and they start with it. Memory is proportional to `count` and the
/// graph.
std::vector<Prediction> top_pairs(Comm team, Scorer& scorer, std::int64_t count,
                                  std::optional<Node> node = {}, const ProgressReport& report = {});

}  // namespace qlp
