#include "studies/ranking/ranking_summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>

#include "methods/ranking/tuning.h"
#include "studies/ranking/ranking_results.h"

namespace qlp {
namespace {

// One dataset of a method, with a value for each fold.
struct FoldValues {
  std::string name;
  std::vector<double> values;

  static FoldValues read(const h5::Group& network, const std::string& name,
                         const std::string& dataset = "average_precision") {
    return {name, network.dataset(fmt::format("ranking/{}/{}", name, dataset)).read<double>()};
  }

  double mean() const { return std::accumulate(values.begin(), values.end(), 0.0) / values.size(); }

  std::string mean_and_spread() const {
    const double centre = mean();
    if (std::isnan(centre)) return "-";
    if (values.size() == 1) return fmt::format("{:#.3g}", centre);
    double squares = 0;
    for (const double value : values) squares += (value - centre) * (value - centre);
    return fmt::format("{:#.3g} ± {:#.2g}", centre, std::sqrt(squares / (values.size() - 1)));
  }
};

// By mean average precision, and the first among equals.
struct Leaders {
  std::optional<FoldValues> qlp;
  std::optional<FoldValues> other;

  Leaders(const InspectedNetwork& network, const h5::Group& group) {
    for (const SharedScore& score : ranked_scores(network)) {
      std::optional<FoldValues>& leader = score->name() == kQlpScore ? qlp : other;
      for (const Score::Method& method : score->methods()) {
        const FoldValues found = FoldValues::read(group, result_name(*score, method));
        if (!leader || found.mean() > leader->mean()) leader = found;
      }
    }
  }

  bool qlp_is_best() const { return !other || qlp->mean() > other->mean(); }
  const FoldValues& best() const { return qlp_is_best() ? *qlp : *other; }
};

// An end counts if at least half of the folds chose it.
Finding grid_finding(const Score::Parameter& parameter, const h5::Group& network,
                     const std::string& name) {
  const std::vector<double> inner =
      FoldValues::read(network, name, "inner_average_precision").values;
  const std::size_t size = parameter.values.size();
  std::vector<GridPlace> places(inner.size() / size);
  for (std::size_t fold = 0; fold < places.size(); ++fold)
    places[fold] = place_of_best(std::span(inner).subspan(fold * size, size));

  const std::string question = fmt::format("{} of {} in its grid", parameter.name, name);
  const auto folds_at = [&](GridPlace place) { return std::ranges::count(places, place); };
  if (folds_at(GridPlace::kUntuned) > 0)
    return {question, "untuned", name + " had no edge to tune on, and took the lowest value"};
  const bool lowest = folds_at(GridPlace::kLowest) > folds_at(GridPlace::kHighest);
  const auto folds = folds_at(lowest ? GridPlace::kLowest : GridPlace::kHighest);
  if (2 * folds < std::ssize(places)) return {question, "inside"};
  return {question, lowest ? "lowest" : "highest",
          fmt::format("{} chose the {} end of its grid, {} = {}, in {} of {} folds", name,
                      lowest ? "lower" : "upper", parameter.key,
                      lowest ? parameter.values.front() : parameter.values.back(), folds,
                      places.size())};
}

}  // namespace

std::string ranking_caption() {
  return "Ranking of all missing pairs: the best method by average precision (AP), as mean ± "
         "standard\ndeviation over folds, with t chosen on training edges alone. The rival is the "
         "best of the other\nkind, quantum or classical; wins counts the folds in which the best "
         "beats it.\nHere only even and odd are quantum, and a two-mode network may be ranked "
         "across its sides.";
}

std::vector<std::string> ranking_header() {
  return {"network", "best", "AP", "AUC", "rival", "rival's AP", "wins"};
}

TableRows ranking_rows(const InspectedNetwork& network, const h5::Group& group) {
  if (!group.has("ranking")) return {};
  const Leaders leaders(network, group);
  const FoldValues& best = leaders.best();
  std::vector<std::string> row{network.name, best.name, best.mean_and_spread(),
                               FoldValues::read(group, best.name, "auc_roc").mean_and_spread()};
  if (!leaders.other) {
    row.resize(ranking_header().size(), "-");
    return {row};
  }
  const FoldValues& rival = leaders.qlp_is_best() ? *leaders.other : *leaders.qlp;
  int wins = 0;
  for (std::size_t fold = 0; fold < best.values.size(); ++fold)
    wins += best.values[fold] > rival.values[fold] ? 1 : 0;
  row.insert(row.end(),
             {rival.name, rival.mean_and_spread(), fmt::format("{}/{}", wins, best.values.size())});
  return {row};
}

std::vector<Finding> ranking_findings(const InspectedNetwork& network, const h5::Group& group) {
  if (!group.has("ranking")) return {};
  const Leaders leaders(network, group);
  std::vector<Finding> findings{{"best average precision", leaders.best().name}};
  if (leaders.other) {
    findings.push_back(Finding::comparing("that of QLP against its best rival", leaders.qlp->mean(),
                                          leaders.other->mean()));
  }
  for (const SharedScore& score : ranked_scores(network)) {
    const std::optional<Score::Parameter> parameter = score->parameter();
    if (!parameter || parameter->values.size() == 1) continue;
    for (const Score::Method& method : score->methods()) {
      findings.push_back(grid_finding(*parameter, group, result_name(*score, method)));
    }
  }
  return findings;
}

}  // namespace qlp
