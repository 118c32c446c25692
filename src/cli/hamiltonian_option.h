#pragma once

#include <fmt/format.h>

#include "cli/command.h"
#include "walk/default_times.h"
#include "walk/engine.h"

namespace qlp::cli {

inline Parameter hamiltonian_flag() {
  return {"--hamiltonian", "NAME",
          "The matrix of the quantum walk: adjacency (default), laplacian or normalized"};
}

inline Hamiltonian::Kind chosen_hamiltonian(const Arguments& arguments) {
  if (!arguments.has("--hamiltonian")) return Hamiltonian::kAdjacency;
  return Hamiltonian::named(arguments.choice("--hamiltonian", Hamiltonian::names()));
}

/// The flag --t of a command that takes one walk time.
inline Parameter walk_time_flag() {
  return {"--t", "T",
          fmt::format("The duration of the quantum walk (default {}, or {} for normalized)",
                      default_times(Hamiltonian::kAdjacency).single,
                      default_times(Hamiltonian::kNormalized).single)};
}

inline double chosen_walk_time(const Arguments& arguments) {
  return arguments.has("--t") ? arguments.real("--t", 0, kLongestTime)
                              : default_times(chosen_hamiltonian(arguments)).single;
}

}  // namespace qlp::cli
