#include "cli/output_argument.h"

#include <system_error>

#include "support/error.h"

namespace qlp::cli {

std::filesystem::path output_path(const Arguments& arguments, const char* flag,
                                  std::initializer_list<const char*> inputs) {
  const std::filesystem::path path = arguments.text(flag);
  std::error_code ignored;
  for (const char* input : inputs) {
    if (arguments.has(input) && equivalent(path, arguments.text(input), ignored))
      throw InputError("{} would replace the input {}", flag, path.string());
  }
  // The file is written as a draft and renamed, which would replace a link such as /dev/stdout.
  if (const auto found = symlink_status(path, ignored); exists(found) && !is_regular_file(found))
    throw InputError("cannot write {}: it exists and is not a plain file", path.string());
  return path;
}

}  // namespace qlp::cli
