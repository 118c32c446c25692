#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "slurm/job_array.h"
#include "slurm/submission.h"

namespace qlp {

/// Writes the two batch scripts of a submission. All paths are absolute.
struct BatchScripts {
  std::filesystem::path program;
  RunFolder folder;
  Submission submission;
  SlurmSettings slurm;
  JobArray array;

  /// Runs one shard in each element, and requeues an element that runs out of time.
  std::string for_array() const;
  std::string for_merge() const;
};

/// Throws `InputError` for a folder that an #SBATCH line cannot name.
void check_folder_suits_slurm(const RunFolder& folder);

/// `text` as one word of a shell command.
std::string shell_word(std::string_view text);

}  // namespace qlp
