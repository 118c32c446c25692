#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "methods/scores/score.h"

namespace qlp {

using SharedScore = std::shared_ptr<const Score>;

/// Which scores to compute, and their parameters. Lists of numbers are ascending, and not empty.
struct ScoreSettings {
  std::vector<double> times{1};
  std::string engine = EngineSettings{}.name;
  /// Some of `method_names`, in any order; all of them if empty.
  std::vector<std::string> methods;
  std::vector<double> lo_alpha{0.01};
  std::vector<double> katz_beta{0.001};
  /// Of a graph that has all the edges that Katz's score will be computed on.
  double largest_eigenvalue = 0;

  bool names(const std::string& method) const {
    return methods.empty() || std::ranges::count(methods, method) > 0;
  }
};

/// The name of the score whose methods are even and odd.
constexpr const char* kQlpScore = "qlp";

/// Each has those of its methods that `settings` names, which may be none.
SharedScore qlp_score(const ScoreSettings& settings);
SharedScore community_paths(int steps, const ScoreSettings& settings);
/// a2, a3, aa, ra and l3.
std::vector<SharedScore> path_scores();
SharedScore preferential_attachment();
SharedScore linear_optimisation(const ScoreSettings& settings);
SharedScore katz_score(const ScoreSettings& settings);
SharedScore jaccard_score();
SharedScore ctqw_score(const ScoreSettings& settings);

/// The scores that compute the methods that `settings` names, in the order of the results.
std::vector<SharedScore> chosen_scores(const ScoreSettings& settings);

/// Of every score.
std::vector<std::string> method_names();
/// The score that computes this one of `method_names`, and no other.
SharedScore score_for_method(const std::string& method, ScoreSettings settings);

/// A hash of the settings that a score's values depend on.
Digest score_digest(const Score& score);

}  // namespace qlp
