#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "studies/lead.h"
#include "studies/sampling/sampling_results.h"

namespace qlp {
namespace {

// One sampler's group in results.h5.
struct StoredSampler {
  h5::Group group;
  std::vector<std::int64_t> useful = group.dataset("useful").read<std::int64_t>();

  // The mean of a dataset over the splits that gave samples, or NaN. Of a curve, it takes the end.
  double mean(const std::string& path) const {
    if (!group.has(path)) return NAN;
    const std::vector<double> values = group.dataset(path).read<double>();
    const std::size_t length = values.size() / useful.size();
    std::vector<double> sampled;
    for (std::size_t s = 0; s < useful.size(); ++s) {
      if (useful[s] > 0) sampled.push_back(values[(s + 1) * length - 1]);
    }
    return mean_where_defined(sampled);
  }

  std::string cell(const std::string& path) const {
    const double value = mean(path);
    return std::isnan(value) ? "-" : fmt::format("{:.{}f}", value, value < 10 ? 1 : 0);
  }

  std::string failure_cell() const {
    if (!group.has_attribute("first_failure")) return {};
    const std::string where =
        useful.size() == 1
            ? ""
            : fmt::format(" on {} of {} folds", std::ranges::count(useful, 0), useful.size());
    return fmt::format("gave up{}: {}", where, group.text("first_failure"));
  }
};

}  // namespace

Summary sampling_summary(const InspectedNetwork& network, const h5::Group& group) {
  if (!group.has("sampling")) return {};
  Summary summary{
      "Sampling, as means over folds. Queries are measured for a2 and a3; for qlp they are shots "
      "x\nk_max x t, a model without constants. Below the crossover, in useful samples, qlp needs "
      "fewer.\nThat holds only against a2 and a3, which first read every degree. Any other "
      "sampler's\nqueries are measured too. A mean leaves out the folds on which a sampler gave "
      "up.\n> marks a lower bound. The model of the normalized walk has no factor k_max.",
      {"network", "sampler", "useful", "attempts", "correct", "queries", "crossover", ""}};
  const auto add_row = [&](const std::string& name, const std::string& queries) {
    const StoredSampler sampler{group.group("sampling/" + name)};
    summary.rows.push_back(
        {summary.rows.empty() ? network.name : "", name,
         std::to_string(std::ranges::max(sampler.useful)), sampler.cell("attempts"),
         sampler.cell("correct"), sampler.cell(queries),
         (sampler.mean("crossover_is_lower_bound") > 0 ? ">" : "") + sampler.cell("crossover"),
         sampler.failure_cell()});
  };
  for (const auto& chosen : network.settings.classical_samplers)
    add_row(chosen.first, "curve/queries");
  add_row("qlp", "curve/modelled_queries");
  return summary;
}

}  // namespace qlp
