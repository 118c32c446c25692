#include "results/run_folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstring>
#include <thread>

#include "support/error.h"
#include "support/files.h"

namespace qlp {
namespace {

[[noreturn]] void refuse_folder(const RunFolder& folder, int error) {
  const std::string message =
      fmt::format("cannot write to the folder {}: {}", folder.path.string(), std::strerror(error));
  if (error == ENOSPC || error == EDQUOT) throw Error("{}", message);
  throw InputError("{}", message);
}

}  // namespace

FolderLock::FolderLock(Comm comm, const RunFolder& folder, Mode mode) {
  comm.on_root([&] { acquire(folder, mode); });
}

FolderLock::~FolderLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

void FolderLock::acquire(const RunFolder& folder, Mode mode) {
  if (folder.path.empty()) throw InputError("the output folder's name is empty");
  std::error_code error;
  std::filesystem::create_directories(folder.parts(), error);
  if (error) refuse_folder(folder, error.value());
  for (const std::filesystem::path& path : {folder.path, folder.parts()}) {
    if (access(path.c_str(), W_OK) != 0) refuse_folder(folder, errno);
  }
  descriptor_ = open((folder.path / ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) refuse_folder(folder, errno);

  // The ranks of a job that was just killed take a moment to go.
  using namespace std::chrono_literals;
  const auto deadline = std::chrono::steady_clock::now() + 3s;
  while (flock(descriptor_, (mode == Mode::kShared ? LOCK_SH : LOCK_EX) | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) return;
    if (std::chrono::steady_clock::now() > deadline) {
      close(descriptor_);
      throw InputError("another qlp is working in {}; wait for it, or choose another folder",
                       folder.path.string());
    }
    std::this_thread::sleep_for(50ms);
  }
  // They may be what fills the disk.
  if (mode == Mode::kAlone) folder.remove_drafts();
}

bool FolderLock::try_alone() const {
  return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void RunFolder::remove_drafts() const {
  for (const std::filesystem::path& folder : {path, parts()}) {
    std::error_code ignored;
    for (const auto& item : std::filesystem::directory_iterator(folder, ignored)) {
      if (Draft::is_draft(item.path())) std::filesystem::remove(item.path(), ignored);
    }
  }
}

}  // namespace qlp
