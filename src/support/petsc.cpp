#include "support/petsc.h"

#include <fmt/core.h>

#include <stdexcept>
#include <string>

namespace qlp::petsc {
namespace {

std::string last_message;

PetscErrorCode remember(MPI_Comm /*comm*/, int /*line*/, const char* function, const char* /*file*/,
                        PetscErrorCode code, PetscErrorType type, const char* message,
                        void* /*context*/) {
  if (type == PETSC_ERROR_INITIAL) {
    last_message = fmt::format("{}: {}", function, message != nullptr ? message : "");
  }
  return code;
}

}  // namespace

void check(PetscErrorCode code) {
  if (code == 0) return;
  throw std::runtime_error(fmt::format("PETSc error {} in {}", static_cast<int>(code),
                                       std::exchange(last_message, "an unnamed call")));
}

void capture_errors() {
  check(PetscPushErrorHandler(remember, nullptr));
}

}  // namespace qlp::petsc
