// A library for LD_PRELOAD that makes one call of qlp fail.
//
//   QLP_FAULT="KIND N RANK"
//
// fails the Nth call of that kind on that rank, counting from the start of the command:
//
//   memory      an allocation; "exhausted" fails all later ones too
//   write       a step in writing a file
//   mpi         a collective, through MPI's error handler; "mpi_code" only returns an error
//
// With N = 0 nothing fails, and the number of such calls is printed at the end.

#include <dlfcn.h>
#include <link.h>
#include <mpi.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

// NOLINTBEGIN(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
extern "C" void* __libc_malloc(std::size_t);
extern "C" void* __libc_calloc(std::size_t, std::size_t);
extern "C" void* __libc_realloc(void*, std::size_t);
extern "C" void* __libc_memalign(std::size_t, std::size_t);

namespace {

std::array<char, 32> kind;
long failing_call = 0;
long calls = 0;
bool armed = false;

struct Code {
  std::uintptr_t begin = 0;
  std::uintptr_t end = 0;
};
std::array<Code, 16> watched_code;

// MPI, HDF5 and the C library are left out: they do not all survive a failed allocation of their
// own, and no caller can change that. The same goes for PETSc outside its own allocator.
int watch_library(dl_phdr_info* library, std::size_t /*size*/, void* next) {
  const std::string_view path = library->dlpi_name;
  bool watched = path.empty();
  for (const char* name : {"libstdc++", "libz."})
    watched = watched || path.find(name) != std::string_view::npos;
  for (int i = 0; watched && i < library->dlpi_phnum; ++i) {
    const auto& segment = library->dlpi_phdr[i];
    const std::uintptr_t begin = library->dlpi_addr + segment.p_vaddr;
    if ((segment.p_flags & PF_X) != 0 && segment.p_type == PT_LOAD)
      *(*static_cast<Code**>(next))++ = {begin, begin + segment.p_memsz};
  }
  return 0;
}

void arm() {
  const char* fault = std::getenv("QLP_FAULT");
  int wanted_rank = 0;
  int rank = 0;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (fault == nullptr ||
      std::sscanf(fault, "%31s %ld %d", kind.data(), &failing_call, &wanted_rank) != 3)
    return;
  Code* next = watched_code.data();
  dl_iterate_phdr(watch_library, &next);
  Dl_info allocator{};
  void* symbol = nullptr;
  if (dladdr1(dlsym(RTLD_DEFAULT, "PetscMallocAlign"), &allocator, &symbol, RTLD_DL_SYMENT) == 0)
    std::abort();
  const auto begin = reinterpret_cast<std::uintptr_t>(allocator.dli_saddr);
  *next = {begin, begin + static_cast<ElfW(Sym)*>(symbol)->st_size};
  armed = rank == wanted_rank;
}

bool fails(std::string_view wanted) {
  if (!armed || wanted != kind.data()) return false;
  ++calls;
  if (calls == failing_call) std::fputs("fault injected\n", stderr);
  return failing_call > 0 &&
         (wanted == "exhausted" ? calls >= failing_call : calls == failing_call);
}

bool allocation_fails(const void* caller) {
  const auto address = reinterpret_cast<std::uintptr_t>(caller);
  for (const Code code : watched_code) {
    if (address < code.begin || address >= code.end) continue;
    if (!fails("memory") && !fails("exhausted")) return false;
    errno = ENOMEM;
    return true;
  }
  return false;
}

bool write_fails() {
  if (!fails("write")) return false;
  errno = EIO;
  return true;
}

template <typename Function>
Function* real(Function* /*ours*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

extern "C" {

void* malloc(std::size_t size) noexcept {
  return allocation_fails(__builtin_return_address(0)) ? nullptr : __libc_malloc(size);
}
void* calloc(std::size_t count, std::size_t size) noexcept {
  return allocation_fails(__builtin_return_address(0)) ? nullptr : __libc_calloc(count, size);
}
void* realloc(void* old, std::size_t size) noexcept {
  return allocation_fails(__builtin_return_address(0)) ? nullptr : __libc_realloc(old, size);
}
void* memalign(std::size_t alignment, std::size_t size) noexcept {
  return allocation_fails(__builtin_return_address(0)) ? nullptr : __libc_memalign(alignment, size);
}
int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
  *memory =
      allocation_fails(__builtin_return_address(0)) ? nullptr : __libc_memalign(alignment, size);
  return *memory != nullptr ? 0 : ENOMEM;
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return allocation_fails(__builtin_return_address(0)) ? nullptr : __libc_memalign(alignment, size);
}

ssize_t pwrite(int file, const void* bytes, std::size_t count, off_t offset) {
  return write_fails() ? -1 : real(pwrite, "pwrite")(file, bytes, count, offset);
}
ssize_t pwrite64(int file, const void* bytes, std::size_t count, off64_t offset) {
  return pwrite(file, bytes, count, offset);
}
std::size_t fwrite(const void* bytes, std::size_t size, std::size_t count, std::FILE* file) {
  return file != stderr && write_fails() ? 0 : real(fwrite, "fwrite")(bytes, size, count, file);
}
int fsync(int file) {
  return write_fails() ? -1 : real(fsync, "fsync")(file);
}
int rename(const char* from, const char* to) noexcept {
  return write_fails() ? -1 : real(rename, "rename")(from, to);
}

// A negative count is an error that MPI itself reports.
int MPI_Allreduce(const void* in, void* out, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm comm) {
  return fails("mpi_code") ? MPI_ERR_OTHER
                           : PMPI_Allreduce(in, out, fails("mpi") ? -1 : count, type, op, comm);
}
int MPI_Bcast(void* values, int count, MPI_Datatype type, int root, MPI_Comm comm) {
  return fails("mpi_code") ? MPI_ERR_OTHER
                           : PMPI_Bcast(values, fails("mpi") ? -1 : count, type, root, comm);
}

// The program's first act, once MPI and PETSc are up, is to split the world.
int MPI_Comm_split(MPI_Comm comm, int colour, int key, MPI_Comm* part) {
  [[maybe_unused]] static const bool kOnce = (arm(), true);
  return PMPI_Comm_split(comm, colour, key, part);
}

int SlepcFinalize() {
  if (armed && failing_call == 0) std::fprintf(stderr, "fault points: %ld\n", calls);
  armed = false;
  return real(SlepcFinalize, "SlepcFinalize")();
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
