// A library for LD_PRELOAD that makes this machine behave like parts of a cluster. QLP_SITE lists
// any of these:
//
//   no_mpi       starting MPI aborts
//   no_shm       there is no shared memory for qlp
//   nfs          reading an open file that has been replaced or removed gives ESTALE
//   hiccup       the first read of a part file fails
//   outage       every read of a file whose path has $QLP_OUTAGE in it fails
//   local_flock  flock succeeds and holds nothing, as it would from another node
//   no_locks     so does every lock
//   cached_names a file that was missing stays so until its folder is opened, as on NFS
//   pause        the process stops itself before it first publishes a part file

#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <utility>

namespace {

bool site_has(std::string_view trait) {
  const char* traits = std::getenv("QLP_SITE");
  return traits != nullptr && std::string_view(traits).find(trait) != std::string_view::npos;
}

template <typename Function>
Function* next(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

int fail_with(int code) {
  errno = code;
  return -1;
}

// 0 where the read may go ahead.
int read_error(int file) {
  static bool has_hiccuped = false;
  std::error_code unknown;
  const std::string path =
      std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(file), unknown);
  if (path.find("/parts/") == std::string::npos) return 0;
  struct stat status {};
  if (site_has("nfs") && fstat(file, &status) == 0 && status.st_nlink == 0) return ESTALE;
  if (site_has("hiccup") && !std::exchange(has_hiccuped, true)) return EIO;
  const char* lost = std::getenv("QLP_OUTAGE");
  return site_has("outage") && lost != nullptr && path.find(lost) != std::string::npos ? EIO : 0;
}

int control(const char* name, int file, int command, void* argument) {
  if (site_has("no_locks") && (command == F_SETLK || command == F_OFD_SETLK)) return 0;
  return next<int(int, int, ...)>(name)(file, command, argument);
}

// The stop files that this process has looked for in vain.
std::set<std::filesystem::path>& missing_names() {
  static std::set<std::filesystem::path> names;
  return names;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

int MPI_Init_thread(int* argc, char*** argv, int wanted, int* provided) {
  if (site_has("no_mpi")) std::abort();
  return next<int(int*, char***, int, int*)>("MPI_Init_thread")(argc, argv, wanted, provided);
}

int shm_open(const char* name, int flags, mode_t mode) {
  if (site_has("no_shm") && std::string_view(name).starts_with("/qlp-")) return fail_with(EACCES);
  return next<int(const char*, int, mode_t)>("shm_open")(name, flags, mode);
}

ssize_t pread(int file, void* bytes, std::size_t count, off_t offset) {
  if (const int code = read_error(file)) return fail_with(code);
  return next<ssize_t(int, void*, std::size_t, off_t)>("pread")(file, bytes, count, offset);
}
ssize_t pread64(int file, void* bytes, std::size_t count, off64_t offset) {
  return pread(file, bytes, count, offset);
}

int flock(int file, int operation) noexcept {
  if (site_has("local_flock") || site_has("no_locks")) return 0;
  return next<int(int, int)>("flock")(file, operation);
}
int fcntl(int file, int command, ...) {
  std::va_list rest;
  va_start(rest, command);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  return control("fcntl", file, command, argument);
}

int access(const char* path, int mode) noexcept {
  const bool is_cached =
      site_has("cached_names") && std::string_view(path).find("/stop-") != std::string_view::npos;
  if (is_cached && missing_names().contains(path)) return fail_with(ENOENT);
  const int result = next<int(const char*, int)>("access")(path, mode);
  if (is_cached && result != 0) missing_names().insert(path);
  return result;
}
DIR* opendir(const char* path) {
  std::erase_if(missing_names(), [&](const std::filesystem::path& name) {
    std::error_code unknown;
    return equivalent(name.parent_path(), path, unknown);
  });
  return next<DIR*(const char*)>("opendir")(path);
}

int rename(const char* from, const char* to) noexcept {
  static bool has_paused = false;
  if (std::string_view(to).find("/parts/") != std::string_view::npos) {
    if (access(to, F_OK) == 0) std::fprintf(stderr, "site: %s is replaced\n", to);
    if (site_has("pause") && !std::exchange(has_paused, true)) std::raise(SIGSTOP);
  }
  return next<int(const char*, const char*)>("rename")(from, to);
}

}  // extern "C"
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
