#include "studies/studies.h"

#include <array>

namespace qlp {

Studies all_studies() {
  static const std::array all{&network_study(),   &quantum_study(),  &probe_study(),
                              &classical_study(), &sampling_study(), &ranking_study()};
  return all;
}

}  // namespace qlp
