#include "studies/ranking/ranking_results.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>

#include "methods/ranking/tuning.h"

namespace qlp {
namespace {

// Writes datasets with a value for each fold or, given a `scale`, for each fold and grid value.
struct MetricWriter {
  const h5::Group& group;
  std::size_t folds;
  const h5::Dataset* scale = nullptr;

  // With `has_k`, the dataset gets a last axis for K.
  void write_values(const std::string& path, const std::vector<double>& values,
                    const std::string& description, bool has_k = false) const {
    h5::Shape shape{folds};
    if (scale != nullptr) shape.push_back(scale->shape()[0]);
    if (has_k) shape.push_back(group.dataset("k").shape()[0]);
    const h5::Dataset dataset = group.write(path, values, shape, description);
    if (scale != nullptr) dataset.attach(*scale, 1);
    if (has_k) dataset.attach(group.dataset("k"), shape.size() - 1);
  }

  void write(const std::string& path, const EstimatedMetrics& metrics, const MetricField& field,
             const std::string& subject) const {
    const char* pairs = group.text("candidates") == "listed" ? "the listed" : "all candidate";
    write_values(path, values_of(metrics.values, field.value),
                 fmt::format("{}, over {} pairs: {}", field.description, pairs, subject));
    if (!metrics.errors.empty())
      write_values(path + "_stderr", values_of(metrics.errors, field.value),
                   "standard error of the estimate from sampled columns");
  }

  void write_all(const std::string& method, const EstimatedMetrics& metrics,
                 const std::string& subject) const {
    for (const MetricField& field : kMetricFields)
      write(method + "/" + field.name, metrics, field, subject);
    for (const TopMetricField& field : kTopMetricFields) {
      std::vector<double> values;
      for (const TopMetrics& top : metrics.top)
        std::ranges::copy(top.*field.values, std::back_inserter(values));
      if (!values.empty())
        write_values(method + "/" + field.name, values,
                     fmt::format("{}: {}", field.description, subject), field.has_k);
    }
  }
};

// Writes one method of a score with a parameter, at the value that each fold chose. Even and odd
// are the subject of the study, so they are also written at every value.
void write_tuned(const h5::Group& ranking, const Score& score, std::size_t method_index,
                 const h5::Dataset& scale, const ScoreMetrics& metrics,
                 const std::string& tune_by) {
  const Score::Method& method = score.methods()[method_index];
  const Score::Parameter& parameter = *score.parameter();
  const std::string name = result_name(score, method);
  const std::size_t size = parameter.grid.size();
  const std::size_t first = method_index * size;
  EstimatedMetrics test;
  EstimatedMetrics tuned;
  EstimatedMetrics inner;
  std::vector<double> chosen;
  const std::size_t folds = metrics.test.size();
  for (std::size_t fold = 0; fold < folds; ++fold) {
    const EstimatedMetrics inner_row = metrics.inner[fold].part(first, size);
    const std::size_t best = best_value(tuning_merits(inner_row, tune_by));
    test.append(metrics.test[fold].part(first, size));
    inner.append(inner_row);
    tuned.append(metrics.test[fold].part(first + best, 1));
    chosen.push_back(parameter.grid[best]);
  }
  const MetricWriter by_value{ranking, folds, &scale};
  const std::string& subject = method.description;
  if (!score.is_rival())
    by_value.write_all(method.name, test, fmt::format("{} at each {}", subject, parameter.name));
  MetricWriter{ranking, folds}.write_all(
      name, tuned, fmt::format("{} at the {} chosen for the fold", subject, parameter.name));
  by_value.write(name + "/inner_average_precision", inner,
                 *find_named(kMetricFields, "metric", "average_precision", &MetricField::name),
                 subject + " on the edges that tuning ranks");
  if (tune_by != tuning_metrics().front())
    by_value.write_values(fmt::format("{}/inner_{}", name, tune_by), tuning_merits(inner, tune_by),
                          "the metric that tuning went by, at the first k if it has one");
  ranking.write(name + "/" + parameter.name, chosen, {folds},
                fmt::format("the {} with the highest inner_{}", parameter.name, tune_by));
}

}  // namespace

ScoreSettings score_settings(const InspectedNetwork& network) {
  const Settings& settings = network.settings;
  const NetworkFacts& facts = network.facts;
  ScoreSettings chosen{.times = settings.ranking_t,
                       .lo_alpha = settings.lo_alpha,
                       .katz_beta = settings.katz_beta,
                       .engine = settings.engine.name,
                       .hamiltonian = settings.engine.hamiltonian,
                       .methods = settings.rivals(),
                       .mean_degree = 2 * (facts.edges - network.held_out_edges()) / facts.nodes,
                       .mean_square_weight = facts.mean_square_weight,
                       .largest_eigenvalue = facts.largest_eigenvalue};
  chosen.methods.insert(chosen.methods.end(), kParityNames.begin(), kParityNames.end());
  return chosen;
}

SharedScore score_named(const ScoreSettings& settings, const std::string& name) {
  const Scores scores = chosen_scores(settings);
  return *find_named(scores, "score", name, &Score::name);
}

Scores ranked_scores(const InspectedNetwork& network) {
  return network.settings.ranking_t.empty() ? Scores() : chosen_scores(score_settings(network));
}

std::string result_name(const Score& score, const Score::Method& method) {
  return score.is_rival() ? method.name : method.name + "_tuned";
}

void write_score(const h5::Group& ranking, const Score& score, const ScoreMetrics& metrics,
                 const std::string& tune_by) {
  const std::vector<Score::Method>& methods = score.methods();
  if (const std::optional<Score::Parameter>& parameter = score.parameter()) {
    const h5::Dataset scale =
        ranking.write(score.is_rival() ? score.name() + "/grid" : parameter->name, parameter->grid,
                      {parameter->grid.size()}, parameter->description);
    scale.make_scale(parameter->name);
    for (std::size_t m = 0; m < methods.size(); ++m)
      write_tuned(ranking, score, m, scale, metrics, tune_by);
    return;
  }
  for (std::size_t m = 0; m < methods.size(); ++m) {
    EstimatedMetrics test;
    for (const EstimatedMetrics& fold : metrics.test) test.append(fold.part(m, 1));
    MetricWriter{ranking, metrics.test.size()}.write_all(methods[m].name, test,
                                                         methods[m].description);
  }
}

}  // namespace qlp
