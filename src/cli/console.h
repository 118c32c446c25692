#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "api/listener.h"
#include "cli/command.h"

/// Output that appears once, whatever the number of ranks: all but the first rank stay silent.
namespace qlp::cli {

/// Writes data to standard output. Throws `Error` on the first rank if the write fails.
///
/// A command that can run under mpirun must make its notes before it prints. Open MPI 5 holds back
/// the end of the data, and moves that end to standard error if a note follows.
void print(std::string_view text);

/// Writes a line of progress or a warning to standard error.
void note(std::string_view line);

/// Shows the notes and the progress of the functions of src/api. It shows their details too if the
/// user gave `verbose_flag`.
Listener console_listener(const Arguments& arguments);
inline Parameter verbose_flag() {
  return {"--verbose", "", "Also say how the walks are computed"};
}

/// Prints the error from whichever rank calls it, and ends every rank. Use it only if the other
/// ranks cannot be told of the error.
[[noreturn]] void abort_job(const char* message, int status);
[[noreturn]] inline void abort_failed_job(const char* message) {
  abort_job(message, kFailed);
}

/// Lays out rows of cells as a table. The first column is aligned left, and the others right.
std::string format_table(const std::vector<std::vector<std::string>>& rows);

}  // namespace qlp::cli
