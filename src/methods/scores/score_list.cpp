#include "methods/scores/score_list.h"

#include <algorithm>
#include <optional>

#include "support/error.h"

namespace qlp {

std::vector<SharedScore> all_scores(const ScoreSettings& settings) {
  std::vector<SharedScore> scores{walk_score(settings)};
  for (const SharedScore& score : path_scores()) scores.push_back(score);
  scores.push_back(preferential_attachment());
  return scores;
}

std::vector<std::string> method_names() {
  std::vector<std::string> names;
  for (const SharedScore& score : all_scores({})) {
    for (const Score::Method& method : score->methods()) names.push_back(method.name);
  }
  return names;
}

SharedScore score_for_method(const std::string& method, ScoreSettings settings) {
  settings.parities = {method == kParityNames[kOdd] ? kOdd : kEven};
  for (const SharedScore& score : all_scores(settings)) {
    if (score->methods().front().name == method) return score;
  }
  throw InputError("unknown method '{}'", method);
}

Digest score_digest(const Score& score) {
  std::vector<std::string> names;
  for (const Score::Method& method : score.methods()) names.push_back(method.name);
  const std::optional<EngineUse> use = score.engine_use();
  return digest_of(names, score.parameter().value_or(Score::Parameter{}).values,
                   use ? use->engine.name : "");
}

}  // namespace qlp
