#pragma once

#include <filesystem>
#include <optional>

#include "formats/reading.h"

namespace qlp {

/// Reads a file into this rank's memory and parses it. Returns nothing for a PETSc matrix, of which
/// each rank reads its own rows. Throws `InputError`.
std::optional<ParsedNetwork> read_whole_network(const std::filesystem::path& path,
                                                const ReadSettings& settings);

}  // namespace qlp
