#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "api/listener.h"
#include "graph/splits/split.h"
#include "methods/scores/score.h"

namespace qlp {

/// `kAll` computes every column, to tune and to find the best pairs. Otherwise path scores are
/// searched within bounds, and quantum scores are tuned on a sample of columns and then screened.
/// `kAuto` gives up screening once the work that it has wasted reaches a set share of the cost of
/// `kAll`, whereas `kScreened` has no such limit.
enum class Search { kAuto, kAll, kScreened };

/// Which score to predict with, and how to choose its parameter.
struct ScoreOptions {
  /// One of `method_names`.
  std::string method;
  /// Values of the parameter to choose among, within `Score::Parameter::allowed`. An empty list
  /// asks for the default grid. Without a list, `Score::Parameter::untuned` applies.
  std::optional<std::vector<double>> grid;
  std::string engine = EngineSettings{}.name;
  Hamiltonian::Kind hamiltonian = Hamiltonian::kAdjacency;
  /// Picks the edges to tune and to validate on, the sampled columns, and the sketches.
  std::int64_t seed = 1;
  Search search = Search::kAuto;
  /// If given, tuning goes by the precision among this many top pairs, and not by average
  /// precision.
  std::optional<std::int64_t> tune_for_top;
};

struct TunedScore {
  /// It has one variant, so its grid holds only the chosen value.
  SharedScore score;
  /// The values that were tried, and their `tuning_merits`. Empty if there was nothing to choose.
  std::vector<double> grid;
  std::vector<double> merits;
};

/// Collective: chooses the parameter as a fold of `qlp run` would, if it had these training edges.
/// Each rank holds the whole graph. Throws `InputError` if a value does not suit the graph.
TunedScore tune(Comm world, const SplitGraph& whole, const ScoreOptions& options,
                const Listener& listener = {});

}  // namespace qlp
