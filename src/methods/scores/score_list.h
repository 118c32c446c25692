#pragma once

#include <memory>
#include <string>
#include <vector>

#include "methods/scores/score.h"

namespace qlp {

using SharedScore = std::shared_ptr<const Score>;

/// The parameters of all scores.
struct ScoreSettings {
  /// Ascending.
  std::vector<double> times{1};
  std::string engine = EngineSettings{}.name;
  std::vector<Parity> parities{kEven, kOdd};
};

/// cos(At) and sin(At).
SharedScore walk_score(const ScoreSettings& settings);
/// The sums over paths of two and three steps: a2, a3, aa, ra and l3.
std::vector<SharedScore> path_scores();
/// The product of the two degrees.
SharedScore preferential_attachment();

/// Every score, in the order of the results.
std::vector<SharedScore> all_scores(const ScoreSettings& settings);

/// The names of all their methods.
std::vector<std::string> method_names();
/// The score that computes this one of `method_names`, and no other.
SharedScore score_for_method(const std::string& method, ScoreSettings settings);

/// A hash of the settings that a score's values depend on.
Digest score_digest(const Score& score);

}  // namespace qlp
