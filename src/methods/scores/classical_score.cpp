#include "methods/scores/classical_score.h"

#include <array>

#include "methods/scores/formulas.h"

namespace qlp {

std::span<const ClassicalScore> classical_scores() {
  static constexpr std::array kScores{
      ClassicalScore{"a2", "common neighbours", Reach::kTwoSteps, common_neighbours},
      ClassicalScore{"a3", "paths of three steps", Reach::kThreeSteps, three_step_paths},
      ClassicalScore{"aa", "Adamic-Adar", Reach::kTwoSteps, adamic_adar},
      ClassicalScore{"ra", "resource allocation", Reach::kTwoSteps, resource_allocation},
      ClassicalScore{"l3", "degree-normalised paths of three steps", Reach::kThreeSteps, l3_paths},
      ClassicalScore{"pa", "preferential attachment", Reach::kEverywhere, preferential_attachment},
  };
  return kScores;
}

}  // namespace qlp
