#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/command.h"

/// Output that appears once, whatever the number of ranks: all but the first rank stay silent.
namespace qlp::cli {

/// Data, to standard output. Throws `Error` on the first rank where it cannot be written.
///
/// A command that can run under mpirun makes its notes first. Open MPI 5 holds back the end of a
/// block of output, and if a note comes next, it moves that part of the data to standard error.
void print(std::string_view text);

/// A line of progress or warning, to standard error.
void note(std::string_view line);

/// Prints the error from whichever rank calls it, and ends the job on all. For an error that the
/// other ranks cannot be told of.
[[noreturn]] void abort_job(const char* message, int status);
[[noreturn]] inline void abort_failed_job(const char* message) {
  abort_job(message, kFailed);
}

/// Rows of cells in aligned columns: the first to the left, the others to the right.
std::string format_table(const std::vector<std::vector<std::string>>& rows);

}  // namespace qlp::cli
