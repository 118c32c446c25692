#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace qlp {

struct ProcessResult {
  /// The exit status, or 128 plus the number of the signal that ended it.
  int status = 0;
  std::string output;
  std::string errors;
};

/// Runs a program from the path, with no shell and no input, and waits for it. It gets the
/// environment that this process started with, without the variables whose names `withhold` picks.
/// Throws `Error` if it cannot be started.
ProcessResult run_process(std::vector<std::string> words,
                          const std::function<bool(std::string_view name)>& withhold);

}  // namespace qlp
