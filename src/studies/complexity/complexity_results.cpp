#include "studies/complexity/complexity_results.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include "methods/sampling/classical_samplers.h"
#include "methods/sampling/obstacles.h"
#include "methods/sampling/quantum_queries.h"

namespace qlp {
namespace {

struct QuantumMethod {
  const char* name;
  // The parity whose samples it keeps. Without one, it keeps both.
  std::optional<Parity> parity;
  bool starts_at_neighbour;
};

constexpr std::array kQuantumMethods{
    QuantumMethod{"even", kEven, false},        QuantumMethod{"odd", kOdd, false},
    QuantumMethod{"both", {}, false},           QuantumMethod{"even_neighbour", kEven, true},
    QuantumMethod{"odd_neighbour", kOdd, true}, QuantumMethod{"both_neighbour", {}, true},
};

// The parities' errors are correlated. Adding them up can only overstate the error of a sum.
Probabilities of_both_parities(const std::array<Probabilities, 2>& parities) {
  Probabilities both;
  for (const Probabilities& one : parities) {
    both.good.value += one.good.value;
    both.good.standard_error += one.good.standard_error;
    both.correct.value += one.correct.value;
  }
  both.precision.value = both.correct.value / both.good.value;
  for (const Probabilities& one : parities) {
    if (!(one.good.value > 0)) continue;
    const double gap = std::abs(one.precision.value - both.precision.value);
    both.precision.standard_error +=
        (one.good.value * one.precision.standard_error + gap * one.good.standard_error) /
        both.good.value;
  }
  return both;
}

// One quantum method at one time, on one fold.
struct QuantumPoint {
  double p_good;
  Estimate precision = kNoEstimate;
  Estimate queries = kNoEstimate;
  double circuit_queries = NAN;
};

QuantumPoint quantum_point(const Probabilities& found, RunQueries run, int start_queries) {
  const auto [p_good, p_good_error] = found.good;
  if (p_good < kRarestUsefulShot) return {p_good};
  const double runs = amplified_runs(p_good);
  const double runs_error = runs - amplified_runs(p_good + p_good_error);
  const double best_case = run.best_case + start_queries;
  return {p_good,
          found.precision,
          {runs * best_case, runs_error * best_case},
          runs * (run.circuit + start_queries)};
}

// Writes one method's datasets. Each has a value for each of `points`, which go by fold and then
// along `axis` if there is one.
template <typename Point>
class MethodWriter {
 public:
  MethodWriter(const h5::Group& complexity, const std::string& method,
               std::optional<h5::Dataset> axis, const std::vector<Point>& points)
      : group_(complexity.create_group(method)), axis_(std::move(axis)), points_(points) {}

  const h5::Group& group() const { return group_; }

  void write(const std::string& name, auto value, const std::string& description) const {
    std::vector<double> values(points_.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = std::invoke(value, points_[i]);
    h5::Shape shape{values.size()};
    if (axis_) shape = {values.size() / axis_->shape()[0], axis_->shape()[0]};
    const h5::Dataset dataset = group_.write(name, values, shape, description);
    if (axis_) dataset.attach(*axis_, 1);
  }

  void write_front(bool with_errors, const std::string& about_queries) const {
    const auto write_estimate = [&](const std::string& name, Estimate Point::*member,
                                    const std::string& description) {
      write(
          name, [&](const Point& point) { return (point.*member).value; }, description);
      if (!with_errors) return;
      write(
          name + "_stderr", [&](const Point& point) { return (point.*member).standard_error; },
          "standard error of " + name);
    };
    write_estimate("precision", &Point::precision,
                   "the share of useful samples that are test edges");
    write_estimate("queries", &Point::queries, "queries for one useful sample: " + about_queries);
  }

 private:
  h5::Group group_;
  std::optional<h5::Dataset> axis_;
  const std::vector<Point>& points_;
};

// The least and the greatest mean over the folds, among the parameter's values that have a result
// on every fold.
std::string range_of_means(const h5::Dataset& dataset, int folds,
                           fmt::format_string<double> format) {
  const std::vector<double> values = dataset.read<double>();
  std::vector<double> means(values.size() / folds);
  for (std::size_t i = 0; i < values.size(); ++i) means[i % means.size()] += values[i] / folds;
  std::erase_if(means, [](double mean) { return std::isnan(mean); });
  if (means.empty()) return "-";
  const std::string least = fmt::format(format, double{std::ranges::min(means)});
  const std::string greatest = fmt::format(format, double{std::ranges::max(means)});
  return least == greatest ? least : least + " to " + greatest;
}

}  // namespace

h5::Group create_complexity_group(const ComplexitySettings& settings, const h5::Group& network) {
  h5::Group group = network.create_group("complexity");
  group.set_real("error", settings.error);
  group.set_integer("samples", settings.samples);
  group.write("t", settings.t, {settings.t.size()}, "duration of the quantum walk").make_scale("t");
  group.write("walks", settings.walks, {settings.walks.size()}, "random walks in a rival's attempt")
      .make_scale("walks");
  return group;
}

void write_quantum_queries(const InspectedNetwork& network,
                           const std::vector<QuantumQueryOutcome>& folds,
                           const h5::Group& complexity) {
  const ComplexitySettings& settings = *network.settings.complexity;
  // An estimate's start nodes are independent draws.
  const double population = is_estimated(network) ? HUGE_VAL : network.facts.nodes;
  for (const QuantumMethod& method : kQuantumMethods) {
    std::vector<QuantumPoint> points;
    for (const QuantumQueryOutcome& fold : folds) {
      const ColumnOutcome& sums = method.starts_at_neighbour ? fold.neighbour : fold.uniform;
      const auto found = sums.probabilities(
          network, [&](const ColumnSample& sample) { return sample.means(population); });
      for (std::size_t time = 0; time < found.size(); ++time) {
        points.push_back(quantum_point(
            method.parity ? found[time][*method.parity] : of_both_parities(found[time]),
            run_queries(network.settings.engine.hamiltonian, fold.max_degree, settings.t[time],
                        settings.error, method.parity.value_or(kOdd)),
            method.starts_at_neighbour ? kNeighbourStartQueries : 0));
      }
    }
    const MethodWriter writer(complexity, method.name, complexity.dataset("t"), points);
    writer.write_front(
        is_estimated(network),
        "QLP's best case, at one query to the edges a walk step, with amplification");
    writer.write("circuit_queries", &QuantumPoint::circuit_queries,
                 "the same with the steps and queries that qlp circuit counts");
    writer.write("p_good", &QuantumPoint::p_good,
                 "probability that one run gives a useful pair that the method keeps");
  }
}

void write_rival_queries(const Settings& settings, const std::string& rival,
                         const std::vector<RivalQueryOutcome>& outcomes,
                         const h5::Group& complexity) {
  std::optional<h5::Dataset> axis;
  if (classical_sampler(rival)->parameter) axis.emplace(complexity.dataset("walks"));
  const MethodWriter writer(complexity, rival, std::move(axis), outcomes);
  writer.write_front(true, "distinct queries, with nothing remembered from earlier samples");
  const auto distinct_share = [&](const RivalQueryOutcome& outcome) {
    return outcome.failure.empty() ? 1.0 * outcome.distinct / settings.complexity->samples : NAN;
  };
  writer.write("distinct_share", distinct_share, "different pairs, as a share of the samples");
  const auto failed =
      std::ranges::find_if(outcomes, [](auto& one) { return !one.failure.empty(); });
  if (failed != outcomes.end()) writer.group().set_text("first_failure", failed->failure);
}

Summary complexity_summary(const InspectedNetwork& network, const h5::Group& group) {
  if (!group.has("complexity")) return {};
  Summary summary{
      "Precision, and queries for one useful sample: the ranges of the means over folds, as t or "
      "the\nnumber of walks varies. QLP's queries are its best case, and the rivals' are measured. "
      "The\nreport compares them at equal precision.",
      {"network", "method", "precision", "queries", ""}};
  const auto add_row = [&](const std::string& name, const std::string& remark) {
    const h5::Group method = group.group("complexity/" + name);
    summary.rows.push_back(
        {summary.rows.empty() ? network.name : "", name,
         range_of_means(method.dataset("precision"), network.settings.folds, "{:.4f}"),
         range_of_means(method.dataset("queries"), network.settings.folds, "{:.0f}"),
         method.has_attribute("first_failure") ? "gave up: " + method.text("first_failure")
                                               : remark});
  };
  for (const QuantumMethod& method : kQuantumMethods)
    add_row(method.name, is_estimated(network) ? "estimated" : "");
  for (const std::string& rival : network.settings.complexity->rivals) add_row(rival, "");
  return summary;
}

}  // namespace qlp
