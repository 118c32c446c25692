#pragma once

#include <nlohmann/json.hpp>

#include <string>

#include "cli/command.h"

namespace qlp::cli {

/// Named values that a command reports, in order. A value may be a group of further facts.
using Facts = nlohmann::ordered_json;

inline Parameter json_flag() {
  return {"--json", "", "Print JSON instead of a table"};
}

/// Indented JSON with a final line break. Bytes that are not UTF-8, as a file's name may have, are
/// replaced.
std::string facts_as_json(const Facts& facts);

/// Prints JSON if the user gave `json_flag`, and otherwise a table.
void print_facts(const Facts& facts, const Arguments& arguments);

}  // namespace qlp::cli
