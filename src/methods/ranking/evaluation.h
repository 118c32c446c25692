#pragma once

#include <functional>
#include <span>
#include <vector>

#include "graph/folds.h"
#include "methods/ranking/tally.h"
#include "methods/scores/scorer.h"

/// Ranks all missing pairs in two passes over the columns. The first collects the scores of the
/// held-out edges; the second counts the other pairs between them. No pair is in both, so none can
/// be given two scores. Either pass can be cut up by sources.
namespace qlp {

/// Told now and then what share of a long computation is done.
using ProgressReport = std::function<void(double share)>;

/// The missing pairs of the training graph.
TieGroup missing_pairs(const Split& split);

/// Collective: the sources that the first pass needs, ascending.
std::vector<Node> held_out_sources(const Graph& held_out);

/// The first pass: for each score, its non-zero values at the held-out edges in this rank's rows.
std::vector<std::vector<double>> held_out_scores(Scorer& scorer, std::span<const Node> sources);

/// An empty tally for each score, from the whole of the first pass.
std::vector<Tally> make_tallies(const ScoreList& scores, std::vector<std::vector<double>> held_out);

/// The second pass, over this rank's rows.
void tally_others(Scorer& scorer, std::span<const Node> sources, std::span<Tally> tallies,
                  const ProgressReport& report = {});

/// Collective on `team`, each of whose ranks holds the whole of `split`: both passes at once.
std::vector<Metrics> evaluate_ranking(Comm team, const Split& split, const ScoreList& scores,
                                      const ProgressReport& report = {});

}  // namespace qlp
