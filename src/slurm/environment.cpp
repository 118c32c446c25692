#include "slurm/environment.h"

#include <unistd.h>

#include <algorithm>
#include <array>

namespace qlp {

bool describes_own_job(std::string_view variable) {
  // Sites and users set these, to say where the cluster is and how to use it.
  constexpr std::array kSettings{"SLURM_ACCOUNT",     "SLURM_CLUSTERS",   "SLURM_CONF",
                                 "SLURM_CONF_SERVER", "SLURM_HINT",       "SLURM_JWT",
                                 "SLURM_MPI_TYPE",    "SLURM_TIME_FORMAT"};
  if (variable.starts_with("SLURM_")) return std::ranges::count(kSettings, variable) == 0;
  return variable == "SRUN_DEBUG" || variable.starts_with("PMI_") ||
         (variable.starts_with("PMIX_") && !variable.starts_with("PMIX_MCA_"));
}

bool distorts_job(std::string_view variable, std::span<const SbatchOption> options) {
  // sbatch refuses two ways of asking for memory at once.
  if (variable.starts_with("SBATCH_MEM_PER_")) {
    return std::ranges::any_of(options, [](const SbatchOption& option) {
      return option.name == "--mem" || option.name.starts_with("--mem-per-");
    });
  }
  // These would make the merge an array, make sbatch block, and take errors out of the logs.
  return variable == "SBATCH_ARRAY_INX" || variable == "SBATCH_WAIT" || variable == "SBATCH_ERROR";
}

std::vector<std::string> sbatch_variables() {
  std::vector<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (text.starts_with("SBATCH_")) names.emplace_back(text.substr(0, text.find('=')));
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace qlp
