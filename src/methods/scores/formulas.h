#pragma once

#include "methods/scores/classical_score.h"

/// What the table of classical scores is made from.
namespace qlp {

/// A².
ScoreColumns common_neighbours(const Graph& graph);
/// The sum of 1 / ln k over common neighbours.
ScoreColumns adamic_adar(const Graph& graph);
/// The sum of 1 / k over common neighbours.
ScoreColumns resource_allocation(const Graph& graph);
/// A³.
ScoreColumns three_step_paths(const Graph& graph);
/// A D^-1/2 A D^-1/2 A.
ScoreColumns l3_paths(const Graph& graph);
/// The product of the two degrees.
ScoreColumns preferential_attachment(const Graph& graph);

}  // namespace qlp
