#pragma once

#include <filesystem>

#include "formats/read_choices.h"

namespace qlp {

/// Collective: reads a PETSc binary matrix, and the labels beside it if there are any. A rank holds
/// its own rows and a few arrays of N values, never the whole matrix.
NetworkFile read_petsc_network(Comm comm, const std::filesystem::path& path,
                               const ReadChoices& choices);

}  // namespace qlp
