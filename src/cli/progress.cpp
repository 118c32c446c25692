#include "cli/progress.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <string>

#include "cli/console.h"
#include "support/comm.h"
#include "support/text.h"

namespace qlp::cli {
namespace {

// mpirun gives its ranks a pipe for standard error, so look at where its own goes.
bool errors_reach_a_terminal() {
  if (isatty(STDERR_FILENO) != 0) return true;
  const std::filesystem::path parent = fmt::format("/proc/{}", getppid());
  std::string launcher;
  std::ifstream(parent / "comm") >> launcher;
  constexpr std::array kLaunchers{"mpirun", "mpiexec", "orterun", "prterun"};
  if (std::ranges::count(kLaunchers, launcher) == 0) return false;
  std::error_code ignored;
  const std::string target = std::filesystem::read_symlink(parent / "fd/2", ignored);
  return target.starts_with("/dev/pts/") || target.starts_with("/dev/tty");
}

}  // namespace

Progress::Progress()
    : on_terminal_(Comm::world().is_root() && errors_reach_a_terminal()),
      next_seconds_(on_terminal_ ? 0.3 : 2) {}

Progress::~Progress() {
  if (bar_shown_) std::fputs("\r\033[K", stderr);
}

void Progress::update(double share) {
  const double seconds = std::chrono::duration<double>(Clock::now() - started_).count();
  if (seconds < next_seconds_ || share <= 0) return;
  share = std::min(share, 1.0);
  const std::string text =
      fmt::format("{:.0f}% done after {}, about {} left", 100 * share, format_duration(seconds),
                  format_duration(seconds * (1 - share) / share));
  if (!on_terminal_) {
    note(text);
    next_seconds_ = seconds + std::clamp(seconds, 10.0, 600.0);
    return;
  }
  constexpr int kBarWidth = 30;
  const std::string filled(static_cast<std::size_t>(share * kBarWidth), '#');
  std::fputs(fmt::format("\r[{:.<{}}] {}\033[K", filled, kBarWidth, text).c_str(), stderr);
  bar_shown_ = true;
  next_seconds_ = seconds + 0.2;
}

}  // namespace qlp::cli
