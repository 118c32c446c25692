#include "studies/ranking/ranking_results.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <span>

#include "methods/ranking/tuning.h"
#include "methods/scores/grids.h"

namespace qlp {
namespace {

// Writes values by fold or, where there is a `scale`, by fold and parameter value.
struct MetricWriter {
  const h5::Group& group;
  std::size_t folds;
  const h5::Dataset* scale = nullptr;

  void write(const std::string& path, std::span<const Metrics> metrics, const MetricField& field,
             const std::string& subject) const {
    std::vector<double> values(metrics.size());
    std::ranges::transform(metrics, values.begin(), field.value);
    const h5::Dataset dataset = group.write(
        path, values, scale != nullptr ? h5::Shape{folds, values.size() / folds} : h5::Shape{folds},
        fmt::format("{}, over all candidate pairs: {}", field.description, subject));
    if (scale != nullptr) dataset.attach(*scale, 1);
  }

  void write_all(const std::string& method, std::span<const Metrics> metrics,
                 const std::string& subject) const {
    for (const MetricField& field : kMetricFields) {
      write(method + "/" + field.name, metrics, field, subject);
    }
  }
};

// One method of a score with a parameter, at the value that the inner split chose. QLP, which is
// what is being studied, is given at each value too.
void write_tuned(const h5::Group& ranking, const Score& score, std::size_t method_index,
                 const h5::Dataset& scale, const ScoreMetrics& metrics) {
  const Score::Method method = score.methods()[method_index];
  const Score::Parameter parameter = *score.parameter();
  const std::string name = result_name(score, method);
  const std::size_t first_variant = method_index * parameter.values.size();
  std::vector<Metrics> test;
  std::vector<Metrics> inner;
  std::vector<Metrics> tuned;
  std::vector<double> chosen;
  const std::size_t folds = metrics.test.size();
  for (std::size_t fold = 0; fold < folds; ++fold) {
    const auto test_row =
        std::span(metrics.test[fold]).subspan(first_variant, parameter.values.size());
    const auto inner_row =
        std::span(metrics.inner[fold]).subspan(first_variant, parameter.values.size());
    test.insert(test.end(), test_row.begin(), test_row.end());
    inner.insert(inner.end(), inner_row.begin(), inner_row.end());
    tuned.push_back(test_row[best_value(inner_row)]);
    chosen.push_back(parameter.values[best_value(inner_row)]);
  }
  const MetricWriter by_value{ranking, folds, &scale};
  const std::string& subject = method.description;
  if (score.name() == kQlpScore)
    by_value.write_all(method.name, test, fmt::format("{} at each {}", subject, parameter.name));
  MetricWriter{ranking, folds}.write_all(
      name, tuned, fmt::format("{} at the {} chosen for the fold", subject, parameter.name));
  by_value.write(name + "/inner_average_precision", inner,
                 {"", "average precision", &Metrics::average_precision},
                 subject + " on the inner split of the fold's training edges");
  ranking.write(name + "/" + parameter.name, chosen, {folds},
                fmt::format("the {} with the highest inner_average_precision", parameter.name));
}

}  // namespace

std::vector<SharedScore> ranked_scores(const InspectedNetwork& network) {
  const Settings& settings = network.settings;
  const NetworkFacts& facts = network.facts;
  if (settings.ranking_t.empty()) return {};
  ScoreSettings chosen{settings.ranking_t, settings.engine.name, settings.rivals(),
                       settings.lo_alpha,  settings.katz_beta,   facts.largest_eigenvalue};
  chosen.methods.insert(chosen.methods.end(), kParityNames.begin(), kParityNames.end());
  if (chosen.lo_alpha.empty())
    chosen.lo_alpha = default_alphas(2 * (facts.edges - network.held_out_edges()) / facts.nodes);
  if (chosen.katz_beta.empty()) chosen.katz_beta = default_betas(facts.largest_eigenvalue);
  return chosen_scores(chosen);
}

std::string result_name(const Score& score, const Score::Method& method) {
  return score.name() == kQlpScore ? method.name + "_tuned" : method.name;
}

void write_score(const h5::Group& ranking, const Score& score, const ScoreMetrics& metrics) {
  const std::vector<Score::Method> methods = score.methods();
  if (const std::optional<Score::Parameter> parameter = score.parameter()) {
    const std::vector<double>& values = parameter->values;
    const h5::Dataset scale =
        ranking.write(score.name() == kQlpScore ? parameter->name : score.name() + "/grid", values,
                      {values.size()}, parameter->description);
    scale.make_scale(parameter->name);
    for (std::size_t m = 0; m < methods.size(); ++m) write_tuned(ranking, score, m, scale, metrics);
    return;
  }
  for (std::size_t m = 0; m < methods.size(); ++m) {
    std::vector<Metrics> test(metrics.test.size());
    for (std::size_t fold = 0; fold < test.size(); ++fold) test[fold] = metrics.test[fold][m];
    MetricWriter{ranking, test.size()}.write_all(methods[m].name, test, methods[m].description);
  }
}

}  // namespace qlp
