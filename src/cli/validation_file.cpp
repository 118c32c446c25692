#include "cli/validation_file.h"

#include <optional>

#include "cli/facts.h"
#include "formats/text/byte_streams.h"

namespace qlp::cli {

void write_validation(const Validation& validation, const Labels& labels,
                      const std::filesystem::path& path) {
  Facts facts{{"places", validation.scope.places},
              {"findable", validation.scope.findable},
              {"chance", validation.scope.chance}};
  for (const auto& [method, tuned, recovery] : validation.methods) {
    Facts& entry = facts["methods"][method];
    entry = {{"listed", recovery.listed},
             {"found", recovery.found},
             {"low", recovery.low},
             {"high", recovery.high}};
    if (const std::optional<Score::Parameter>& parameter = tuned.score->parameter())
      entry[parameter->name] = parameter->grid.front();
  }
  Facts& hidden = facts["hidden_edges"];
  for (const Edge edge : validation.hidden)
    hidden.push_back(Facts::array({labels[edge.first], labels[edge.second]}));

  OutputFile file(path);
  file.write(facts_as_json(facts));
  file.publish();
}

}  // namespace qlp::cli
