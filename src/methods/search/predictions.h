#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/scores/scorer.h"
#include "methods/search/shortlist.h"

/// The best pairs of a graph, and the scores of given pairs. The scorer has one variant. Each rank
/// of `team` holds the whole graph, computes a share of the columns, and gets the whole answer.
namespace qlp {

/// Collective: the best `count` candidate pairs, or fewer if no more score above zero. Tied pairs
/// are in canonical order, and all get the score of the first. A pair starts with its lower node.
///
/// It computes every column. Memory is proportional to `count` plus the size of the graph.
std::vector<Prediction> top_pairs(Comm team, Scorer& scorer, std::int64_t count,
                                  const ProgressReport& report = {}, HitTally* tally = nullptr);

/// Collective: the pairs in their order, with their scores. An edge gets what the formula gives it,
/// and a node paired with itself gets NaN.
std::vector<Prediction> score_pairs(Comm team, Scorer& scorer, std::span<const Edge> pairs,
                                    const ProgressReport& report = {});

/// How many columns `score_pairs` computes.
Node columns_for_pairs(std::span<const Edge> pairs, Node nodes);

}  // namespace qlp
