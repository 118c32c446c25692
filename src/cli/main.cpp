#include <algorithm>
#include <cstdio>
#include <new>

#include "cli/command_line.h"
#include "cli/console.h"
#include "cli/stop_signal.h"
#include "support/error.h"
#include "support/runtime.h"

namespace qlp::cli {
namespace {

ExitStatus dispatch(const std::vector<std::string>& words) {
  const std::vector<Command> commands{
      run_command(),     plan_command(),   submit_command(), status_command(),  merge_command(),
      predict_command(), sample_command(), info_command(),   convert_command(),
  };
  const auto parsed = parse_command_line(commands, words);
  if (const auto* invocation = std::get_if<Invocation>(&parsed)) {
    return invocation->command.run(invocation->arguments, Comm::world());
  }
  print(std::get<std::string>(parsed));
  return kDone;
}

// If every rank meets the error, one reports it and all leave in order. A rank that is alone with
// its error ends the job, since the others would wait for it for ever.
ExitStatus fail(Comm failures, const char* message, ExitStatus status) {
  if (failures.all_arrive_soon()) {
    note(fmt::format("error: {}", message));
    return status;
  }
  std::fprintf(stderr, "qlp: error on rank %d: %s\n", failures.rank(), message);
  MPI_Abort(MPI_COMM_WORLD, status);
  return status;
}

ExitStatus run_program(std::vector<std::string> words) {
  catch_stop_signal();
  const auto separator = std::ranges::find(words, "--");
  const Runtime runtime({separator == words.end() ? separator : separator + 1, words.end()});
  words.erase(separator, words.end());

  const SubComm failures(Comm::world(), 0);
  try {
    return dispatch(words);
  } catch (const InputError& error) {
    return fail(failures.comm(), error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    return fail(failures.comm(), "out of memory", kFailed);
  } catch (const std::exception& error) {
    return fail(failures.comm(), error.what(), kFailed);
  }
}

}  // namespace
}  // namespace qlp::cli

int main(int argc, char** argv) {
  try {
    return qlp::cli::run_program({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "qlp: error: cannot start PETSc: %s\n", error.what());
    return qlp::cli::kBadInput;
  }
}
