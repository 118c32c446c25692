#include "studies/ranking/ranking_results.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "methods/ranking/tuning.h"
#include "methods/scores/classical_score.h"
#include "walk/engine.h"

namespace qlp {
namespace {

std::string tuned_name(Parity parity) {
  return fmt::format("{}_tuned", kParityNames[parity]);
}

// Writes values by fold or, where there is a `scale`, by fold and time.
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

// A method's average precision in each fold.
struct Contestant {
  std::string name;
  std::vector<double> values;

  static Contestant read(const h5::Group& network, const std::string& name,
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

}  // namespace

void write_ranking(const h5::Group& network, const std::vector<double>& times,
                   std::span<const FoldMetrics> folds) {
  const std::size_t count = times.size();
  const h5::Group group = network.create_group("ranking");
  const h5::Dataset scale = group.write("t", times, {count}, "duration of the quantum walk");
  scale.make_scale("t");
  const MetricWriter by_fold{group, folds.size()};
  const MetricWriter by_time{group, folds.size(), &scale};

  for (const Parity parity : kParities) {
    std::vector<Metrics> test;
    std::vector<Metrics> inner;
    std::vector<Metrics> tuned;
    std::vector<double> chosen;
    for (const FoldMetrics& fold : folds) {
      const auto test_row = std::span(fold.test).subspan(parity * count, count);
      const auto inner_row = std::span(fold.inner).subspan(parity * count, count);
      test.insert(test.end(), test_row.begin(), test_row.end());
      inner.insert(inner.end(), inner_row.begin(), inner_row.end());
      tuned.push_back(test_row[best_time(inner_row)]);
      chosen.push_back(times[best_time(inner_row)]);
    }
    const std::string name = kParityNames[parity];
    by_time.write_all(name, test, name + " at each t");
    by_fold.write_all(tuned_name(parity), tuned, name + " at the t chosen for the fold");
    by_time.write(tuned_name(parity) + "/inner_average_precision", inner,
                  {"", "average precision", &Metrics::average_precision},
                  name + " on the inner split of the fold's training edges");
    group.write(tuned_name(parity) + "/t", chosen, {folds.size()},
                "the t with the highest inner_average_precision");
  }

  std::size_t place = kParities.size() * count;
  for (const ClassicalScore& score : classical_scores()) {
    std::vector<Metrics> test;
    for (const FoldMetrics& fold : folds) test.push_back(fold.test[place]);
    by_fold.write_all(score.name, test, score.description);
    ++place;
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

TableRows ranking_rows(const std::string& name, const h5::Group& network) {
  if (!network.has("ranking")) return {};
  const std::vector<Contestant> quantum{Contestant::read(network, tuned_name(kEven)),
                                        Contestant::read(network, tuned_name(kOdd))};
  std::vector<Contestant> classical;
  for (const ClassicalScore& score : classical_scores()) {
    classical.push_back(Contestant::read(network, score.name));
  }
  Contestant best = std::ranges::max(classical, {}, &Contestant::mean);
  Contestant rival = std::ranges::max(quantum, {}, &Contestant::mean);
  if (rival.mean() > best.mean()) std::swap(best, rival);

  int wins = 0;
  for (std::size_t fold = 0; fold < best.values.size(); ++fold) {
    wins += best.values[fold] > rival.values[fold] ? 1 : 0;
  }
  return {{name, best.name, best.mean_and_spread(),
           Contestant::read(network, best.name, "auc_roc").mean_and_spread(), rival.name,
           rival.mean_and_spread(), fmt::format("{}/{}", wins, best.values.size())}};
}

}  // namespace qlp
