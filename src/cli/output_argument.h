#pragma once

#include <filesystem>
#include <initializer_list>

#include "cli/command.h"

namespace qlp::cli {

/// The file that `flag` names. Throws `InputError` if writing it would replace one of the `inputs`,
/// which are names of arguments, or anything but a plain file.
std::filesystem::path output_path(const Arguments& arguments, const char* flag,
                                  std::initializer_list<const char*> inputs);

}  // namespace qlp::cli
