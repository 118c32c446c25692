#pragma once

#include "experiment/config_value.h"

namespace qlp {

struct SlurmSettings {};

inline SlurmSettings read_slurm_settings(const ConfigValue& /*table*/) {
  return {};
}

}  // namespace qlp
