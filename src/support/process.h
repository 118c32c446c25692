#pragma once

#include <string>
#include <vector>

namespace qlp {

struct ProcessResult {
  /// The exit status, or 128 plus the number of the signal that ended it.
  int status = 0;
  std::string output;
  std::string errors;
};

/// Runs a program from the path, with no shell and no input, and waits for it. It gets the
/// environment that this process started with, free of what MPI has added since. Throws `Error` if
/// it cannot be started.
ProcessResult run_process(std::vector<std::string> words);

}  // namespace qlp
