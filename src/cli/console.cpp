#include "cli/console.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <memory>
#include <thread>

#include "support/error.h"
#include "support/mpi/comm.h"
#include "support/mpi/launch.h"
#include "support/system/process.h"
#include "support/text.h"

namespace qlp::cli {
namespace {

std::size_t count_characters(std::string_view utf8) {
  return std::ranges::count_if(utf8, [](char byte) { return (byte & 0xc0) != 0x80; });
}

// Waits until mpirun has read our notes from its pipe, or it might show them after the data.
void let_launcher_read_notes() {
  static const bool is_forwarded =
      Launch::from_environment().launcher == Launch::Launcher::kOpenMpi;
  if (!is_forwarded || isatty(STDERR_FILENO) != 0) return;
  for (int waits = 0, unread = 0;
       waits < 2000 && ioctl(STDERR_FILENO, FIONREAD, &unread) == 0 && unread > 0; ++waits)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

// Returns a new descriptor of the user's terminal, or -1. Under mpirun, standard error is a pipe,
// and Open MPI 5 passes on only whole lines. So the bar goes straight to mpirun's own terminal.
int open_terminal() {
  if (isatty(STDERR_FILENO) != 0) return dup(STDERR_FILENO);
  constexpr std::array kLaunchers{"mpirun", "mpiexec", "orterun", "prterun"};
  if (std::ranges::count(kLaunchers, parent_program()) == 0) return -1;
  std::error_code ignored;
  const std::string target =
      std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", getppid()), ignored);
  if (!target.starts_with("/dev/pts/") && !target.starts_with("/dev/tty")) return -1;
  return open(target.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC);
}

// Shows how much of a computation is done and how long is left, on the first rank's standard
// error. A terminal gets a bar. A log gets lines, at longer and longer intervals.
class Progress {
 public:
  Progress()
      : terminal_(Comm::world().is_root() ? open_terminal() : -1),
        next_seconds_(terminal_ >= 0 ? 0.3 : 2) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  // Wipes the bar.
  ~Progress() {
    if (bar_shown_) dprintf(terminal_, "\r\033[K");
    if (terminal_ >= 0) close(terminal_);
  }

  void update(double share) {
    const double seconds = std::chrono::duration<double>(Clock::now() - started_).count();
    if (seconds < next_seconds_) return;
    share = std::min(share, 1.0);
    const std::string text =
        share <= 0
            ? fmt::format("working for {}; the time left is not known yet",
                          format_duration(seconds))
            : fmt::format("{:.0f}% done after {}, about {} left", 100 * share,
                          format_duration(seconds), format_duration(seconds * (1 - share) / share));
    if (terminal_ < 0) {
      note(text);
      next_seconds_ = seconds + std::clamp(seconds, 10.0, 600.0);
      return;
    }
    constexpr int kBarWidth = 30;
    const std::string filled(static_cast<std::size_t>(share * kBarWidth), '#');
    dprintf(terminal_, "%s", fmt::format("\r[{:.<{}}] {}\033[K", filled, kBarWidth, text).c_str());
    bar_shown_ = true;
    next_seconds_ = seconds + 0.2;
  }

 private:
  using Clock = std::chrono::steady_clock;

  int terminal_;
  bool bar_shown_ = false;
  Clock::time_point started_ = Clock::now();
  double next_seconds_;
};

}  // namespace

void print(std::string_view text) {
  if (!Comm::world().is_root()) return;
  let_launcher_read_notes();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Error("cannot write to standard output: {}", std::strerror(errno));
  }
}

void note(std::string_view line) {
  if (Comm::world().is_root()) std::fputs(fmt::format("qlp: {}\n", line).c_str(), stderr);
}

Listener console_listener(const Arguments& arguments) {
  Listener listener{note};
  listener.start_step = [] {
    return [progress = std::make_shared<Progress>()](double share) { progress->update(share); };
  };
  if (arguments.has("--verbose")) listener.detail = note;
  return listener;
}

void abort_job(const char* message, int status) {
  std::fprintf(stderr, "qlp: error on rank %d: %s\n", Comm::world().rank(), message);
  if (mpi_is_running()) MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

std::string format_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], count_characters(row[i]));
    }
  }
  std::string table;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - count_characters(row[i]), ' ');
      table += i == 0 ? row[i] + padding : "  " + padding + row[i];
    }
    table.erase(table.find_last_not_of(' ') + 1);
    table += '\n';
  }
  return table;
}

}  // namespace qlp::cli
