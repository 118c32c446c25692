#include "studies/probabilities/probability_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

namespace qlp {
namespace {

struct Quantity {
  const char* name;
  Estimate Probabilities::*member;
  const char* description;
};

constexpr std::array kQuantities{
    Quantity{"p_total", &Probabilities::total, "probability of measuring this parity"},
    Quantity{"p_good", &Probabilities::good,
             "probability of drawing two distinct nodes with no edge between them"},
    Quantity{"p_correct", &Probabilities::correct, "probability of drawing a held-out edge"},
    Quantity{"precision", &Probabilities::precision, "p_correct / p_good; NaN where p_good is 0"},
};

}  // namespace

void ProbabilityTable::write(const h5::Group& network) const {
  const auto write_part = [&](const std::string& part, std::span<const Probabilities> rows,
                              h5::Shape shape, std::span<const Quantity> quantities) {
    if (times > 0) shape.push_back(times);
    for (const Quantity& quantity : quantities.subspan(times > 0 ? 0 : 1)) {
      const auto write_dataset = [&](const std::string& name, double Estimate::*field,
                                     const std::string& description) {
        std::vector<double> numbers(rows.size());
        for (std::size_t i = 0; i < rows.size(); ++i) numbers[i] = rows[i].*quantity.member.*field;
        const h5::Dataset dataset =
            network.write(fmt::format("{}/{}/{}", part, method, name), numbers, shape, description);
        if (times > 0) dataset.attach(network.dataset("t"), shape.size() - 1);
      };
      const std::string name = quantity.name;
      write_dataset(name, &Estimate::value,
                    (estimated ? "estimated " : "") + std::string(quantity.description));
      if (estimated)
        write_dataset(name + "_stderr", &Estimate::standard_error, "standard error of " + name);
    }
  };
  const std::size_t per_graph = std::max<std::size_t>(times, 1);
  const std::size_t folds = values.size() / per_graph - 1;
  write_part("full", std::span(values).first(per_graph), {}, std::span(kQuantities).first(2));
  if (folds > 0) write_part("cv", std::span(values).subspan(per_graph), {folds}, kQuantities);
}

}  // namespace qlp
