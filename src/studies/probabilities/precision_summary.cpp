#include "studies/probabilities/precision_summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "methods/probabilities/estimate.h"

namespace qlp {
namespace {

// A dataset's mean over its first dimension, where it has one for the folds. Folds in which a value
// is undefined are left out of its mean.
std::vector<double> mean_over_folds(const h5::Group& group, const std::string& path, int folds) {
  const std::vector<double> values = group.dataset(path).read<double>();
  std::vector<double> means(values.size() / std::max(folds, 1));
  for (std::size_t k = 0; k < means.size(); ++k) {
    double defined = 0;
    for (std::size_t i = k; i < values.size(); i += means.size()) {
      if (std::isnan(values[i])) continue;
      means[k] += values[i];
      ++defined;
    }
    means[k] /= defined;
  }
  return means;
}

// The same with its error, which is 0 for exact values. Clipping each fold's value would bias their
// mean.
std::vector<Estimate> with_errors(const h5::Group& group, const std::string& path, int folds) {
  const std::vector<double> means =
      mean_over_folds(group, group.has(path + "_unclipped") ? path + "_unclipped" : path, folds);
  const std::vector<double> errors = group.has(path + "_stderr")
                                         ? group.dataset(path + "_stderr").read<double>()
                                         : std::vector<double>();
  std::vector<Estimate> estimates(means.size());
  for (std::size_t k = 0; k < means.size(); ++k) {
    double variance = 0;
    for (std::size_t i = k; i < errors.size(); i += means.size()) variance += errors[i] * errors[i];
    estimates[k] = {means[k], std::sqrt(variance) / std::max(folds, 1)};
  }
  return estimates;
}

// With the errors of probes alone: only their values can be lost in noise.
std::vector<Estimate> estimates_over_folds(const h5::Group& group, const std::string& path,
                                           int folds) {
  std::vector<Estimate> estimates = with_errors(group, path, folds);
  if (group.has(path + "_unclipped")) return estimates;
  for (Estimate& estimate : estimates) estimate.standard_error = 0;
  return estimates;
}

std::string precision_cell(const h5::Group& group, const std::string& path, int folds,
                           std::size_t place) {
  const Estimate mean = estimates_over_folds(group, path, folds)[place];
  if (std::isnan(mean.standard_error) || (mean.standard_error > 0 && mean.is_lost_in_noise()))
    return "noise";
  if (std::isnan(mean.value)) return "-";
  return fmt::format("{}{:#.3g}", group.has(path + "_stderr") ? "~" : "", mean.value);
}

std::string walk_prefix(int folds, Parity parity) {
  return fmt::format("{}/{}/", folds > 0 ? "cv" : "full", kParityNames[parity]);
}

std::size_t best_time_in(const h5::Group& group, int folds, Parity parity) {
  const std::string prefix = walk_prefix(folds, parity);
  // The highest of many noisy values would be one of the noisiest.
  std::vector<double> precision;
  if (folds > 0) {
    for (const Estimate mean : estimates_over_folds(group, prefix + "precision", folds))
      precision.push_back(mean.value - 2 * mean.standard_error);
  }
  return best_time(mean_over_folds(group, prefix + "p_good", folds), precision);
}

std::vector<std::string> parity_cells(const InspectedNetwork& network, const h5::Group& group,
                                      Parity parity) {
  const int folds = network.settings.folds;
  const std::string prefix = walk_prefix(folds, parity);
  const std::size_t best = best_time_in(group, folds, parity);
  std::vector<std::string> scores(3, "-");
  if (folds > 0) {
    const auto classical = [&](const std::string& method) {
      return precision_cell(group, "cv/" + method + "/precision", folds, 0);
    };
    const std::string baseline = parity == kEven ? "a2" : "a3";
    scores = {precision_cell(group, prefix + "precision", folds, best), classical(baseline),
              classical(baseline + "_squared")};
  }
  return {parity == kEven ? "even:a2" : "odd:a3",
          fmt::format("{:g}", network.settings.t[best]),
          precision_cell(group, prefix + "p_good", folds, best),
          scores[0],
          scores[1],
          scores[2]};
}

}  // namespace

std::size_t best_time(std::span<const double> p_good, std::span<const double> precision) {
  // The paper's condition for a small sampling overhead.
  constexpr double kUsefulShare = 0.1;
  std::optional<std::size_t> best;
  for (std::size_t k = 0; k < precision.size(); ++k) {
    if (p_good[k] < kUsefulShare || std::isnan(precision[k])) continue;
    if (!best || precision[k] > precision[*best]) best = k;
  }
  return best.value_or(std::ranges::max_element(p_good) - p_good.begin());
}

std::string precision_caption() {
  return "Precision of QLP, its classical baseline and the squared control, as means over folds.\n"
         "t has the best precision on the test folds among those with p_good >= 0.1; "
         "failing that, or\n"
         "without folds, it has the largest p_good. ~ marks an estimate.";
}

std::vector<std::string> precision_header() {
  return {"network", "nodes", "edges",    "methods", "t",
          "p_good",  "QLP",   "baseline", "squared", "audit"};
}

TableRows precision_rows(const InspectedNetwork& network, const h5::Group& group) {
  TableRows rows{
      {network.name, std::to_string(network.facts.nodes), std::to_string(network.facts.edges)},
      {"", "", ""}};
  for (const Parity parity : kParities) {
    for (const std::string& cell : parity_cells(network, group, parity))
      rows[parity].push_back(cell);
  }
  rows.front().push_back(fmt::format("{:.0e}", group.real("audit_error")));
  return rows;
}

std::vector<Finding> precision_findings(const InspectedNetwork& network, const h5::Group& group) {
  const int folds = network.settings.folds;
  std::vector<Finding> findings;
  if (folds == 0) return findings;
  for (const Parity parity : kParities) {
    const Estimate walk = with_errors(group, walk_prefix(folds, parity) + "precision",
                                      folds)[best_time_in(group, folds, parity)];
    const std::string baseline = parity == kEven ? "a2" : "a3";
    for (const std::string& rival : {baseline, baseline + "_squared"}) {
      const Estimate other = with_errors(group, "cv/" + rival + "/precision", folds).front();
      findings.push_back(Finding::comparing(
          fmt::format("precision of {} against {}", kParityNames[parity], rival), walk.value,
          other.value, std::hypot(walk.standard_error, other.standard_error)));
    }
  }
  return findings;
}

}  // namespace qlp
