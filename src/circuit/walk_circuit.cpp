#include "circuit/walk_circuit.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

#include "circuit/phases.h"
#include "support/error.h"

namespace qlp {
namespace {

// Finding the degree takes eight bytes for each walk step.
constexpr double kLongestCountedWalk = 1e8;

std::int32_t slot_count(const Graph& graph) {
  if (graph.is_weighted())
    throw InputError(
        "the circuit cannot use weights; leave out --weights for that of the unweighted network");
  std::int32_t slots = 1;
  for (Node node = 0; node < graph.node_count(); ++node)
    slots = std::max(slots, graph.degree(node));
  return slots;
}

std::int64_t checked_degree(double tau, double error) {
  if (tau > kLongestCountedWalk) {
    throw InputError(
        "the circuit would have k_max t = {:.3g} walk steps, and qlp counts up to {:g}", tau,
        kLongestCountedWalk);
  }
  if (const double least = least_circuit_error(tau); error < least) {
    throw InputError(
        "an error of {:g} is too small for doubles: the circuit has about {} walk steps, whose "
        "rounding allows no error below {:g}",
        error, circuit_degree(tau, least) + 1, least);
  }
  return circuit_degree(tau, error);
}

class GateCounter : public GateSink {
 public:
  void add(const Gate& gate) override {
    const int targets = std::popcount(gate.targets);
    part_.gates += targets;
    if (gate.controls.size() == 2) part_.toffolis += targets;
    if (gate.kind == Gate::kRotateY) part_.rotations += targets;
  }
  GateTotals* totals() override { return &part_; }

  // Adds the gates since the last call to `whole`, `repeats` times.
  void move_to(GateTotals& whole, std::int64_t repeats) {
    const GateTotals part = std::exchange(part_, {});
    if (const double gates = 1.0 * part.gates * repeats; gates > 1e18)
      throw InputError("the circuit would have {:.3g} gates, and qlp counts up to 1e+18", gates);
    whole.gates += repeats * part.gates;
    whole.toffolis += repeats * part.toffolis;
    whole.rotations += repeats * part.rotations;
  }

 private:
  GateTotals part_;
};

}  // namespace

WalkCircuit::WalkCircuit(const Hamiltonian& hamiltonian, double t, double error)
    : hamiltonian_(hamiltonian.kind()),
      node_count_(hamiltonian.graph().node_count()),
      slots_(slot_count(hamiltonian.graph())),
      tau_(steps_per_time(hamiltonian_, slots_) * t),
      error_(error),
      degree_(checked_degree(tau_, error)),
      registers_(node_count_, slots_),
      encoding_(hamiltonian, slots_, registers_),
      resources_(count_resources()) {}

void WalkCircuit::build(GateSink& sink) const {
  const std::vector<PhaseLayer> layers = find_phases(tau_, error_);
  GateBuilder gates = builder(sink);
  sink.begin_part("a uniform start node");
  prepare_start(gates);
  for (std::int64_t step = 0; step <= degree_; ++step) {
    sink.begin_part(fmt::format("walk step {}", step + 1));
    rotate_by_layer(gates, layers[step].signal_angle, layers[step].parity_angle);
    step < degree_ ? step_either_way(gates) : step_back_lagging_parity(gates);
  }
  finish(gates);
}

CircuitResources WalkCircuit::count_resources() const {
  const std::int64_t steps = degree_ + 1;
  CircuitResources total;
  GateCounter counter;
  GateBuilder gates = builder(counter);
  prepare_start(gates);
  step_back_lagging_parity(gates);
  finish(gates);
  counter.move_to(total, 1);
  step_either_way(gates);
  counter.move_to(total, degree_);
  rotate_by_layer(gates, 0, 0);
  counter.move_to(total, steps);
  total.walk_steps = steps;
  total.least_walk_steps = least_degree(tau_, error_);
  total.degree_queries = degree_queries(hamiltonian_, steps);
  total.queries = steps * neighbour_queries_per_reversal(slots_) + total.degree_queries;
  total.lookups = steps * EdgeReversal::kLookups;
  total.qubits = registers_.qubits();
  return total;
}

// Gates with many controls borrow the qubits of `source`, which no walk step uses, and then
// `signal`. Only a lookup has enough controls to borrow `signal`, and it has no other use for it.
GateBuilder WalkCircuit::builder(GateSink& sink) const {
  std::vector<int> borrowable(registers_.source.size);
  std::iota(borrowable.begin(), borrowable.end(), registers_.source.first);
  borrowable.push_back(registers_.signal.first);
  return {sink, std::move(borrowable)};
}

void WalkCircuit::prepare_start(GateBuilder& gates) const {
  gates.spread(registers_.source, node_count_);
  for (int bit = 0; bit < registers_.source.size; ++bit)
    gates.add({Gate::kX, registers_.target[bit], {Control{registers_.source[bit]}}});
  gates.add({Gate::kX, registers_.signal.first});
  encoding_.toggle_degree(gates);
}

void WalkCircuit::rotate_by_layer(GateBuilder& gates, double signal_angle,
                                  double parity_angle) const {
  const int signal = registers_.signal.first;
  const int parity = registers_.parity.first;
  gates.add({Gate::kRotateY, signal, {Control{parity, false}}, signal_angle});
  gates.add({Gate::kRotateY, parity, {Control{signal, false}}, parity_angle});
}

// Both halves of a step are their own inverses, so a step backwards is the same two in the other
// order. The costly half then serves both directions, and needs no control.
void WalkCircuit::step_either_way(GateBuilder& gates) const {
  const Control backwards{registers_.signal.first};
  reflect(gates, backwards);
  encoding_.build(gates, {});
  reflect(gates, !backwards);
}

void WalkCircuit::step_back_lagging_parity(GateBuilder& gates) const {
  const Control lagging{registers_.parity.first, lagging_parity(degree_) == 1};
  reflect(gates, lagging);
  encoding_.build(gates, {lagging});
}

// The Laplacian's steps give the cosine and sine of τX = τ - Lt. The two gates turn them into
// cos τ cos τX + sin τ sin τX and sin τ cos τX - cos τ sin τX, which are those of Lt.
void WalkCircuit::finish(GateBuilder& gates) const {
  encoding_.toggle_degree(gates);
  if (hamiltonian_ != Hamiltonian::kLaplacian) return;
  gates.add({Gate::kRotateY, registers_.parity.first, {}, std::numbers::pi - 2 * tau_});
  gates.add({Gate::kX, registers_.parity.first});
}

// Changes the sign of the states whose `slot` and `vacant` are 0. Between the gates around it, a
// flip of `vacant` becomes a change of sign where `vacant` is 0.
void WalkCircuit::reflect(GateBuilder& gates, Control condition) const {
  std::vector<Control> controls{condition};
  for (int bit = 0; bit < registers_.slot.size; ++bit)
    controls.push_back({registers_.slot[bit], false});
  const int vacant = registers_.vacant.first;
  for (const Gate::Kind kind : {Gate::kX, Gate::kHadamard}) gates.add({kind, vacant});
  gates.flip(controls, vacant);
  for (const Gate::Kind kind : {Gate::kHadamard, Gate::kX}) gates.add({kind, vacant});
}

}  // namespace qlp
