#include "methods/scores/score_list.h"

#include <optional>

#include "support/error.h"

namespace qlp {

std::vector<SharedScore> chosen_scores(const ScoreSettings& settings) {
  std::vector<SharedScore> scores = path_scores();
  scores.insert(scores.begin(), qlp_score(settings));
  scores.insert(scores.end(), {preferential_attachment(), linear_optimisation(settings),
                               katz_score(settings), jaccard_score(), community_paths(2, settings),
                               community_paths(3, settings), ctqw_score(settings)});
  std::erase_if(scores, [&](const SharedScore& score) {
    return score->methods().empty() || !settings.names(score->methods().front().name);
  });
  return scores;
}

std::vector<std::string> method_names() {
  std::vector<std::string> names;
  for (const SharedScore& score : chosen_scores({})) {
    for (const Score::Method& method : score->methods()) names.push_back(method.name);
  }
  return names;
}

SharedScore score_for_method(const std::string& method, ScoreSettings settings) {
  settings.methods = {method};
  const std::vector<SharedScore> scores = chosen_scores(settings);
  if (scores.empty()) throw InputError("unknown method '{}'", method);
  return scores.front();
}

Digest score_digest(const Score& score) {
  std::vector<std::string> names;
  for (const Score::Method& method : score.methods()) names.push_back(method.name);
  const std::optional<EngineUse> use = score.engine_use();
  return digest_of(names, score.parameter().value_or(Score::Parameter{}).values,
                   use ? use->engine.name : "");
}

}  // namespace qlp
