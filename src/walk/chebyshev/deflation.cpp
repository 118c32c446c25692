#include "walk/chebyshev/deflation.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

namespace qlp {
namespace {

// Costs of one block row, in units of adding one neighbour. The minimum that they lead to is flat:
// twice the projection's cost gives about the same run time.
constexpr double kRowCost = 4;
constexpr double kProjectionCost = 8;

double growth_per_step(double eigenvalue, Interval interval) {
  const double x = std::max(std::abs(eigenvalue - interval.centre()) / interval.radius(), 1.0);
  return x + std::sqrt(x * x - 1);
}

// A step's rounding leaves about 1e-15 along an eigenvector.
std::size_t steps_between_projections(double growth, double tolerance) {
  const double allowed = std::log(std::clamp(tolerance / 1e-15, 10.0, 1e6));
  return static_cast<std::size_t>(std::clamp(allowed / std::log(growth), 1.0, 1000.0));
}

struct Choice {
  Interval interval;
  /// Fastest-growing first, so that a panel holds pairs that need removing equally often.
  std::vector<const Eigenpair*> pairs;
};

Choice choose(const Spectrum& spectrum, std::size_t from_top, std::size_t from_bottom) {
  Choice choice{spectrum.without(from_top, from_bottom), {}};
  for (std::size_t i = 0; i < from_top; ++i) choice.pairs.push_back(&spectrum.top[i]);
  for (std::size_t i = 0; i < from_bottom; ++i) choice.pairs.push_back(&spectrum.bottom[i]);
  std::ranges::stable_sort(choice.pairs, std::greater<>(), [&](const Eigenpair* pair) {
    return std::abs(pair->value - choice.interval.centre());
  });
  return choice;
}

Choice cheapest(const Spectrum& spectrum, double mean_degree, double time, double tolerance) {
  Choice best;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t top = 0; top <= spectrum.top.size(); ++top) {
    for (std::size_t bottom = 0; bottom <= spectrum.bottom.size(); ++bottom) {
      Choice choice = choose(spectrum, top, bottom);
      const double steps = estimated_terms(choice.interval.radius() * time);
      double cost = steps * (mean_degree + kRowCost);
      for (std::size_t first = 0; first < choice.pairs.size(); first += kPanelWidth) {
        const double growth = growth_per_step(choice.pairs[first]->value, choice.interval);
        cost += kProjectionCost * (1 + steps / steps_between_projections(growth, tolerance));
      }
      if (cost < least) {
        least = cost;
        best = std::move(choice);
      }
    }
  }
  return best;
}

}  // namespace

int Deflation::candidates(Node nodes, std::int64_t edges, Node planned_sources) {
  // Finding a pair costs about as much as a few dozen columns, and denser graphs can afford to
  // project more of them.
  const int affordable = std::min(nodes, planned_sources) / 48;
  const int useful = std::min(static_cast<int>(4.0 * edges / nodes) + 4, 80);
  return affordable < 12 ? 0 : std::min(affordable, useful);
}

Deflation::Deflation(const Recurrence& recurrence, const Spectrum& spectrum, double longest_time,
                     double tolerance)
    : comm_(recurrence.graph().comm()) {
  const Graph& graph = recurrence.graph();
  const double mean_degree = 2.0 * graph.edge_count() / graph.node_count();
  const Choice choice = cheapest(spectrum, mean_degree, longest_time, tolerance);
  interval_ = choice.interval;
  for (const Eigenpair* pair : choice.pairs) {
    const std::size_t slot = eigenvalues_.size() % kPanelWidth;
    const double growth = growth_per_step(pair->value, interval_);
    if (slot == 0) {
      panels_.push_back({std::vector<double>(recurrence.rows() * kPanelWidth),
                         {},
                         steps_between_projections(growth, tolerance)});
    }
    Panel& panel = panels_.back();
    for (Node row = 0; row < std::ssize(pair->vector); ++row) {
      panel.vectors[recurrence.position(row) * kPanelWidth + slot] = pair->vector[row];
    }
    // A regrown component is α in uₖ and α / ρ in uₖ₋₁. Leaving α / ρ² in uₖ turns the two into
    // the recurrence's decaying solution, so uₖ₋₁ need not be touched.
    panel.damping[slot] = 1 - 1 / (growth * growth);
    eigenvalues_.push_back(pair->value);
  }
}

std::vector<double> Deflation::overlaps(const Panel& panel, Recurrence& recurrence) const {
  std::vector<double> values(kPanelWidth * kBlockWidth);
  recurrence.kernels().overlap(recurrence.rows(), panel.vectors.data(), recurrence.current(),
                               values.data());
  comm_.sum_each(values);
  return values;
}

std::vector<double> Deflation::remove_from_start(Recurrence& recurrence) const {
  std::vector<double> removed;
  for (const Panel& panel : panels_) {
    const std::vector<double> values = overlaps(panel, recurrence);
    recurrence.kernels().subtract(recurrence.rows(), panel.vectors.data(), values.data(),
                                  recurrence.current());
    removed.insert(removed.end(), values.begin(), values.end());
  }
  return removed;
}

void Deflation::suppress_regrowth(Recurrence& recurrence, std::size_t k) const {
  for (const Panel& panel : panels_) {
    if (k % panel.period != 0) continue;
    std::vector<double> values = overlaps(panel, recurrence);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] *= panel.damping[i / kBlockWidth];
    recurrence.kernels().subtract(recurrence.rows(), panel.vectors.data(), values.data(),
                                  recurrence.current());
  }
}

}  // namespace qlp
