#include "studies/ranking/ranking_results.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

#include "methods/ranking/tuning.h"

namespace qlp {
namespace {

std::string tuned_name(const Score::Method& method) {
  return method.name + "_tuned";
}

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
        fmt::format("{}, over all missing pairs: {}", field.description, subject));
    if (scale != nullptr) dataset.attach(*scale, 1);
  }

  void write_all(const std::string& method, std::span<const Metrics> metrics,
                 const std::string& subject) const {
    for (const MetricField& field : kMetricFields) {
      write(method + "/" + field.name, metrics, field, subject);
    }
  }
};

// One metric of a method, in each fold.
struct FoldValues {
  std::string name;
  std::vector<double> values;

  static FoldValues read(const h5::Group& network, const std::string& name,
                         const char* metric = "average_precision") {
    return {name, network.dataset(fmt::format("ranking/{}/{}", name, metric)).read<double>()};
  }

  double mean() const { return std::accumulate(values.begin(), values.end(), 0.0) / values.size(); }

  std::string mean_and_spread() const {
    const double centre = mean();
    if (std::isnan(centre)) return "-";
    double squares = 0;
    for (const double value : values) squares += (value - centre) * (value - centre);
    return fmt::format("{:#.3g} ± {:#.2g}", centre, std::sqrt(squares / (values.size() - 1)));
  }
};

// One method of a score with a parameter: at each value, and at the one that the inner split chose.
void write_tuned(const h5::Group& ranking, const Score::Method& method,
                 const Score::Parameter& parameter, std::size_t first_variant,
                 const ScoreMetrics& metrics) {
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
  const h5::Dataset scale = ranking.dataset(parameter.name);
  const MetricWriter by_value{ranking, folds, &scale};
  const std::string& subject = method.description;
  by_value.write_all(method.name, test, fmt::format("{} at each {}", subject, parameter.name));
  MetricWriter{ranking, folds}.write_all(
      tuned_name(method), tuned,
      fmt::format("{} at the {} chosen for the fold", subject, parameter.name));
  by_value.write(tuned_name(method) + "/inner_average_precision", inner,
                 {"", "average precision", &Metrics::average_precision},
                 subject + " on the inner split of the fold's training edges");
  ranking.write(tuned_name(method) + "/" + parameter.name, chosen, {folds},
                fmt::format("the {} with the highest inner_average_precision", parameter.name));
}

}  // namespace

std::vector<SharedScore> ranked_scores(const Settings& settings) {
  if (settings.ranking_t.empty()) return {};
  return all_scores({settings.ranking_t, settings.engine.name});
}

void write_score(const h5::Group& ranking, const Score& score, const ScoreMetrics& metrics) {
  const std::vector<Score::Method> methods = score.methods();
  if (const std::optional<Score::Parameter> parameter = score.parameter()) {
    const std::vector<double>& values = parameter->values;
    ranking.write(parameter->name, values, {values.size()}, parameter->description)
        .make_scale(parameter->name);
    for (std::size_t m = 0; m < methods.size(); ++m)
      write_tuned(ranking, methods[m], *parameter, m * values.size(), metrics);
    return;
  }
  for (std::size_t m = 0; m < methods.size(); ++m) {
    std::vector<Metrics> test(metrics.test.size());
    for (std::size_t fold = 0; fold < test.size(); ++fold) test[fold] = metrics.test[fold][m];
    MetricWriter{ranking, test.size()}.write_all(methods[m].name, test, methods[m].description);
  }
}

std::string ranking_caption() {
  return "Ranking of all missing pairs: the best method by average precision (AP), as mean ± "
         "standard\ndeviation over folds, with t chosen on training edges alone. The rival is the "
         "best of the other\nkind, quantum or classical; wins counts the folds in which the best "
         "beats it.";
}

std::vector<std::string> ranking_header() {
  return {"network", "best", "AP", "AUC", "rival", "rival's AP", "wins"};
}

TableRows ranking_rows(const InspectedNetwork& network, const h5::Group& group) {
  if (!group.has("ranking")) return {};
  std::vector<FoldValues> quantum;
  std::vector<FoldValues> classical;
  for (const SharedScore& score : ranked_scores(network.settings)) {
    for (const Score::Method& method : score->methods()) {
      (score->gives_amplitudes() ? quantum : classical)
          .push_back(
              FoldValues::read(group, score->parameter() ? tuned_name(method) : method.name));
    }
  }
  FoldValues best = std::ranges::max(classical, {}, &FoldValues::mean);
  FoldValues rival = std::ranges::max(quantum, {}, &FoldValues::mean);
  if (rival.mean() > best.mean()) std::swap(best, rival);

  int wins = 0;
  for (std::size_t fold = 0; fold < best.values.size(); ++fold) {
    wins += best.values[fold] > rival.values[fold] ? 1 : 0;
  }
  return {{network.name, best.name, best.mean_and_spread(),
           FoldValues::read(group, best.name, "auc_roc").mean_and_spread(), rival.name,
           rival.mean_and_spread(), fmt::format("{}/{}", wins, best.values.size())}};
}

}  // namespace qlp
