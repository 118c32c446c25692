#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>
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
ExitStatus fail(Comm failures, const std::exception& error, ExitStatus status) {
  if ((failures.size() > 1 && is_out_of_memory(error)) || !failures.all_arrive_soon())
    abort_job(reason_of(error), status);
  if (failures.is_root()) std::fprintf(stderr, "qlp: error: %s\n", reason_of(error));
  return status;
}

// Reached where an exception cannot be caught, as when memory runs out in a destructor.
[[noreturn]] void report_uncaught() {
  try {
    if (const std::exception_ptr error = std::current_exception()) std::rethrow_exception(error);
  } catch (const std::exception& error) {
    abort_failed_job(reason_of(error));
  }
  std::abort();
}

ExitStatus run_program(std::vector<std::string> words) {
  catch_stop_signal();
  std::set_terminate(report_uncaught);
  const auto separator = std::ranges::find(words, "--");
  const Runtime runtime({separator == words.end() ? separator : separator + 1, words.end()},
                        abort_failed_job);
  words.erase(separator, words.end());

  const SubComm failures(Comm::world(), 0);
  try {
    return dispatch(words);
  } catch (const InputError& error) {
    return fail(failures.comm(), error, kBadInput);
  } catch (const std::exception& error) {
    return fail(failures.comm(), error, kFailed);
  }
}

}  // namespace
}  // namespace qlp::cli

int main(int argc, char** argv) {
  try {
    return qlp::cli::run_program({argv + 1, argv + argc});
  } catch (const std::bad_alloc&) {
    std::fputs("qlp: error: out of memory before the start; see the limits of ulimit -v and -d\n",
               stderr);
    return qlp::cli::kFailed;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "qlp: error: cannot start PETSc: %s\n", error.what());
    return qlp::cli::kBadInput;
  }
}
