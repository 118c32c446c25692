#include "studies/probabilities/precision_summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "methods/probabilities/estimate.h"
#include "studies/lead.h"

namespace qlp {
namespace {

// One quantity of one method at one t, with a value for each fold.
struct FoldEstimates {
  // Unclipped, since clipping each fold's value would bias their mean.
  std::vector<double> values;
  // Empty for exact values.
  std::vector<double> errors;

  // What estimating adds to the variance of one fold's value. A fold without an error adds nothing.
  double noise_variance() const { return sum_of_variances() / values.size(); }

  Estimate mean() const {
    const auto folds = std::ranges::count_if(errors, [](double e) { return !std::isnan(e); });
    return {mean_where_defined(values),
            errors.empty() ? 0 : std::sqrt(sum_of_variances()) / static_cast<double>(folds)};
  }

  bool is_lost_in_noise() const { return !errors.empty() && mean().is_lost_in_noise(); }

  bool has_a_fold_lost_in_noise() const {
    for (std::size_t fold = 0; fold < errors.size(); ++fold) {
      if (Estimate{values[fold], errors[fold]}.is_lost_in_noise()) return true;
    }
    return false;
  }

  std::string cell(bool is_noise) const {
    if (is_noise) return "noise";
    const double value = mean_where_defined(values);
    if (std::isnan(value)) return "-";
    return fmt::format("{}{:#.3g}", errors.empty() ? "" : "~", std::clamp(value, 0.0, 1.0));
  }

 private:
  double sum_of_variances() const {
    double sum = 0;
    for (const double error : errors) sum += std::isnan(error) ? 0 : error * error;
    return sum;
  }
};

// Returns an item for each t, or a single item for a classical method. Without folds, the whole
// graph counts as the one fold.
std::vector<FoldEstimates> read_over_times(const h5::Group& group, const std::string& path,
                                           int folds) {
  const std::vector<double> values =
      group.dataset(group.has(path + "_unclipped") ? path + "_unclipped" : path).read<double>();
  const std::vector<double> errors = group.has(path + "_stderr")
                                         ? group.dataset(path + "_stderr").read<double>()
                                         : std::vector<double>();
  std::vector<FoldEstimates> times(values.size() / std::max(folds, 1));
  for (std::size_t i = 0; i < values.size(); ++i) {
    times[i % times.size()].values.push_back(values[i]);
    if (!errors.empty()) times[i % times.size()].errors.push_back(errors[i]);
  }
  return times;
}

// A sampler at its best t. `precision` is empty without folds.
struct SamplerAtBest {
  std::string name;
  BestTime time;
  FoldEstimates p_good;
  FoldEstimates precision;

  SamplerAtBest(const h5::Group& group, const std::string& method, int folds) : name(method) {
    const std::string prefix = fmt::format("{}/{}/", folds > 0 ? "cv" : "full", method);
    const std::vector<FoldEstimates> shares = read_over_times(group, prefix + "p_good", folds);
    std::vector<FoldEstimates> precisions;
    if (folds > 0) precisions = read_over_times(group, prefix + "precision", folds);

    // The highest of many estimates from probes tends to be a noisy one, so noise counts against t.
    const bool is_probed = group.has(prefix + "precision_unclipped");
    std::vector<double> mean_shares(shares.size());
    std::ranges::transform(shares, mean_shares.begin(),
                           [](const FoldEstimates& share) { return share.mean().value; });
    std::vector<double> merits(precisions.size());
    std::ranges::transform(precisions, merits.begin(), [&](const FoldEstimates& at_time) {
      const Estimate mean = at_time.mean();
      return is_probed ? mean.value - 2 * mean.standard_error : mean.value;
    });
    time = best_time(mean_shares, merits);
    p_good = shares[time.place];
    if (folds > 0) precision = precisions[time.place];
  }

  // A fold's `p_good` is the denominator of its precision.
  bool is_lost_in_noise() const {
    return precision.is_lost_in_noise() || p_good.has_a_fold_lost_in_noise();
  }
  std::string precision_cell() const { return precision.cell(is_lost_in_noise()); }
};

Finding precision_finding(const SamplerAtBest& walk, const SamplerAtBest& rival, int folds) {
  Finding finding{fmt::format("precision of {} against {}", walk.name, rival.name),
                  name_of(Lead::kNoResult)};
  if (!walk.time.is_usable) {
    finding.footnote = fmt::format("No result for {}, which has no usable t", walk.name);
    return finding;
  }
  if (walk.is_lost_in_noise() || rival.is_lost_in_noise()) return finding;

  const std::vector<double>& ours = walk.precision.values;
  const std::vector<double>& theirs = rival.precision.values;
  const double noise = walk.precision.noise_variance() + rival.precision.noise_variance();
  const Lead lead = lead_of(ours, theirs, noise);
  finding.answer = name_of(lead);
  if (const int shared = shared_folds(ours, theirs); shared > 0 && shared < folds) {
    finding.footnote = fmt::format("Only {} of {} folds have both {} and {}; on those, {} is {}",
                                   shared, folds, walk.name, rival.name, walk.name, finding.answer);
  } else if (lead == Lead::kLevel && noise > 0) {
    finding.footnote =
        fmt::format("Within two standard errors, {} is level with {}", walk.name, rival.name);
  }
  return finding;
}

}  // namespace

BestTime best_time(std::span<const double> p_good, std::span<const double> precision) {
  // The paper's condition for a small sampling overhead.
  constexpr double kUsefulShare = 0.1;
  std::optional<std::size_t> best;
  for (std::size_t k = 0; k < precision.size(); ++k) {
    if (!(p_good[k] >= kUsefulShare) || std::isnan(precision[k])) continue;
    if (!best || precision[k] > precision[*best]) best = k;
  }
  return {best.value_or(std::ranges::max_element(p_good) - p_good.begin()), best.has_value()};
}

Summary precision_summary(const InspectedNetwork& network, const h5::Group& group) {
  Summary summary{
      "Precision of QLP, its classical baseline and the squared control, as means over folds.\n"
      "t has the best precision on the test folds among those with p_good >= 0.1; failing that, "
      "or\nwithout folds, it has the largest p_good. ~ marks an estimate.\n"
      "For probes, two standard errors are first taken off each precision. Nothing here is tested.",
      {"network", "nodes", "edges", "methods", "t", "p_good", "QLP", "baseline", "squared",
       "audit"},
      {{network.name, std::to_string(network.facts.nodes), std::to_string(network.facts.edges)},
       {"", "", ""}}};
  const int folds = network.settings.folds;
  for (const Parity parity : kParities) {
    const SamplerAtBest walk(group, kParityNames[parity], folds);
    // The rivals are the paper's baseline and the squared control, which is the walk's own limit.
    const std::string baseline = parity == kEven ? "a2" : "a3";
    const bool walks_on_a = network.settings.engine.hamiltonian == Hamiltonian::kAdjacency;
    const std::string control = (walks_on_a ? "a" : "h") + baseline.substr(1) + "_squared";
    std::vector<std::string>& row = summary.rows[parity];
    row.insert(row.end(), {walk.name + ':' + baseline,
                           fmt::format("{:g}", network.settings.t[walk.time.place]),
                           walk.p_good.cell(walk.p_good.is_lost_in_noise())});
    if (folds == 0) {
      row.insert(row.end(), 3, "-");
      continue;
    }
    row.push_back(walk.precision_cell());
    for (const std::string& name : {baseline, control}) {
      const SamplerAtBest rival(group, name, folds);
      row.push_back(rival.precision_cell());
      summary.findings.push_back(precision_finding(walk, rival, folds));
    }
  }
  summary.rows.front().push_back(fmt::format("{:.0e}", group.real("audit_error")));
  return summary;
}

}  // namespace qlp
