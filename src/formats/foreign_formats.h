#pragma once

#include <filesystem>

#include "formats/reading.h"

namespace qlp {

/// Fails on text that would pass for an edge list, but whose content or suffix is that of a format
/// which qlp does not read.
void refuse_foreign_format(const Reading& reading, const std::filesystem::path& name);

}  // namespace qlp
