#include "api/circuit.h"

#include "cli/command.h"
#include "cli/facts.h"
#include "cli/hamiltonian_option.h"
#include "cli/network_argument.h"
#include "cli/output_argument.h"

namespace qlp::cli {
namespace {

CircuitOptions circuit_options(const Arguments& arguments) {
  CircuitOptions options{.t = chosen_walk_time(arguments),
                         .simulate = arguments.has("--simulate"),
                         .hamiltonian = chosen_hamiltonian(arguments)};
  if (arguments.has("--error"))
    options.error = arguments.real("--error", kCircuitErrors.least, kCircuitErrors.most);
  if (arguments.has("--out")) options.qasm_file = output_path(arguments, "--out", {"NETWORK"});
  return options;
}

Facts circuit_facts(const CircuitReport& report, const CircuitOptions& options) {
  const CircuitResources& resources = report.resources;
  Facts facts{
      {"hamiltonian", Hamiltonian::names()[options.hamiltonian]},
      {"t", options.t},
      {"error", options.error},
      {"walk_steps", resources.walk_steps},
      {"least_walk_steps", resources.least_walk_steps},
      {"queries", resources.queries},
      {"degree_queries", resources.degree_queries},
      {"lookups", resources.lookups},
      {"qubits", resources.qubits},
      {"toffolis", resources.toffolis},
      {"rotations", resources.rotations},
      {"gates", resources.gates},
  };
  if (report.simulation) {
    facts["simulation"] = {{"p_good_even", report.simulation->p_good[kEven]},
                           {"p_good_odd", report.simulation->p_good[kOdd]},
                           {"error", report.simulation->error}};
  }
  return facts;
}

ExitStatus run_circuit(const Arguments& arguments, Comm /*world*/) {
  const CircuitOptions options = circuit_options(arguments);
  const Network network = load_network(arguments, Comm::self()).network;
  Facts facts = circuit_facts(make_circuit(network.graph, options), options);
  // Whoever runs the written circuit measures node numbers, and needs their labels.
  if (options.qasm_file && arguments.has("--json")) {
    for (Node node = 0; node < network.graph.node_count(); ++node)
      facts["labels"].push_back(network.labels[node]);
  }
  print_facts(facts, arguments);
  return kDone;
}

}  // namespace

Command circuit_command() {
  return {"circuit",
          "Count the gates and queries of QLP's quantum circuit, or write it",
          "qlp circuit cora.cites --t 1 --error 1e-3",
          with_read_options({
              {"NETWORK", "", "The network, in any format that qlp reads"},
              walk_time_flag(),
              hamiltonian_flag(),
              {"--error", "X", "The bound on the error of the output distribution (default 1e-3)"},
              {"--out", "FILE", "Also write the circuit as OpenQASM 3"},
              {"--simulate", "", "Also run its gates, and compare with the exact distribution"},
              json_flag(),
          }),
          run_circuit,
          MpiUse::kNever};
}

}  // namespace qlp::cli
