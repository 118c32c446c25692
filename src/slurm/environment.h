#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "config/slurm_settings.h"

/// Which of the user's variables must not reach SLURM's commands.
namespace qlp {

/// Whether it tells of the job or step that qlp itself runs in. A new job would inherit it, and
/// SLURM_MEM_PER_NODE, for one, makes srun refuse a job that has --mem-per-cpu.
bool describes_own_job(std::string_view variable);

/// Whether it would change what a job with these options is, in a way that no option can overrule.
bool distorts_job(std::string_view variable, std::span<const SbatchOption> options);

/// The names of the SBATCH_ variables that are set.
std::vector<std::string> sbatch_variables();

}  // namespace qlp
