#include "support/petsc.h"

#include <fmt/format.h>

#include <new>
#include <stdexcept>
#include <string>

namespace qlp::petsc {
namespace {

std::string last_message;

PetscErrorCode remember(MPI_Comm /*comm*/, int /*line*/, const char* function, const char* /*file*/,
                        PetscErrorCode code, PetscErrorType type, const char* message,
                        void* /*context*/) {
  // Without memory there is nothing to add, and no exception may pass through PETSc's frames.
  if (type == PETSC_ERROR_INITIAL && code != PETSC_ERR_MEM) {
    last_message = fmt::format("{}: {}", function, message != nullptr ? message : "");
  }
  return code;
}

}  // namespace

void check(PetscErrorCode code) {
  if (code == 0) return;
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  throw std::runtime_error(fmt::format("PETSc error {} in {}", static_cast<int>(code),
                                       std::exchange(last_message, "an unnamed call")));
}

void capture_errors() {
  check(PetscPushErrorHandler(remember, nullptr));
}

}  // namespace qlp::petsc
