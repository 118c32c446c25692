#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include "cli/command.h"

namespace qlp::cli {

struct Invocation {
  const Command& command;
  Arguments arguments;
};

/// The command to run, or the help or version text to print. Throws `InputError`.
std::variant<Invocation, std::string> parse_command_line(std::span<const Command> commands,
                                                         std::vector<std::string> words);

}  // namespace qlp::cli
