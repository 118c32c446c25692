#include "cli/stop_signal.h"

#include <atomic>
#include <csignal>

namespace qlp::cli {
namespace {

// Atomic, since any of MPI's threads may be the one that gets the signal.
std::atomic<bool> stop_signalled = false;

}  // namespace

void catch_stop_signal() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { stop_signalled = true; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGUSR1, &action, nullptr);
}

bool stop_requested() {
  return stop_signalled;
}

}  // namespace qlp::cli
