#include "circuit/simulator.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>

#include "support/error.h"

namespace qlp {
namespace {

// At these limits a simulation takes about 500 MB and a few minutes. The limit on the terms also
// keeps the number of qubits below 64.
constexpr double kMostTerms = 1e7;
constexpr double kMostTermsTimesGates = 1e11;

// The test of a basis state for a gate's controls.
class ControlTest {
 public:
  explicit ControlTest(const Gate& gate) {
    for (const auto [qubit, value] : gate.controls) {
      qubits_ |= std::uint64_t{1} << qubit;
      values_ |= std::uint64_t{value} << qubit;
    }
  }
  bool holds(const Simulator::Term& term) const { return (term.state & qubits_) == values_; }

 private:
  std::uint64_t qubits_ = 0;
  std::uint64_t values_ = 0;
};

// Each row is a value of the target after the gate.
std::array<std::array<double, 2>, 2> mixing_matrix(const Gate& gate) {
  constexpr double kHalf = std::numbers::sqrt2 / 2;
  if (gate.kind == Gate::kHadamard) return {{{kHalf, kHalf}, {kHalf, -kHalf}}};
  const double cosine = std::cos(gate.angle / 2);
  const double sine = std::sin(gate.angle / 2);
  return {{{cosine, -sine}, {sine, cosine}}};
}

// Sorting brings together the two states that differ only in the target.
std::vector<Simulator::Term> mixed(std::vector<Simulator::Term> terms, const Gate& gate,
                                   int target) {
  const ControlTest controls(gate);
  const auto matrix = mixing_matrix(gate);
  const std::uint64_t bit = std::uint64_t{1} << target;
  const auto others = [bit](const Simulator::Term& term) { return term.state & ~bit; };
  const auto affected = std::partition(terms.begin(), terms.end(),
                                       [&](const auto& term) { return !controls.holds(term); });
  std::ranges::sort(affected, terms.end(), {}, others);

  std::vector<Simulator::Term> result(terms.begin(), affected);
  for (auto term = affected; term != terms.end();) {
    const std::uint64_t state = others(*term);
    std::array<double, 2> before{};
    for (; term != terms.end() && others(*term) == state; ++term)
      before[term->state >> target & 1] = term->amplitude;
    for (const std::size_t value : {0, 1}) {
      const double amplitude = matrix[value][0] * before[0] + matrix[value][1] * before[1];
      if (amplitude != 0) result.push_back({state | value * bit, amplitude});
    }
  }
  return result;
}

}  // namespace

void Simulator::add(const Gate& gate) {
  if (gate.kind != Gate::kX) {
    gate.for_each_target([&](int target) { terms_ = mixed(std::move(terms_), gate, target); });
    return;
  }
  const ControlTest controls(gate);
  const std::uint64_t flipped = gate.targets << gate.first_target;
  if (flipped == 0) return;
  for (Term& term : terms_) term.state ^= controls.holds(term) ? flipped : 0;
}

void check_simulable(const WalkCircuit& circuit) {
  const CircuitResources& size = circuit.resources();
  // Parity, signal and vacant have eight values together, and the scratch qubits follow from the
  // rest.
  const double terms =
      std::ldexp(8.0 * circuit.node_count() * circuit.node_count(), circuit.registers().slot.size);
  if (terms <= kMostTerms && terms * size.gates <= kMostTermsTimesGates) return;
  throw InputError(
      "the circuit is too large to simulate: it has {} gates on {} qubits, with {:.3g} amplitudes, "
      "and qlp simulates up to {:g} amplitudes and {:g} amplitudes x gates",
      size.gates, size.qubits, terms, kMostTerms, kMostTermsTimesGates);
}

std::vector<double> simulate(const WalkCircuit& circuit) {
  check_simulable(circuit);
  Simulator simulator;
  circuit.build(simulator);
  const Registers& registers = circuit.registers();
  const std::size_t nodes = circuit.node_count();
  std::vector<double> probabilities(2 * nodes * nodes);
  for (const Simulator::Term& term : simulator.terms()) {
    const std::size_t row =
        term.value_of(registers.parity) * nodes + term.value_of(registers.source);
    probabilities.at(row * nodes + term.value_of(registers.target)) +=
        term.amplitude * term.amplitude;
  }
  return probabilities;
}

}  // namespace qlp
