#include "cli/facts.h"

#include <fmt/format.h>

#include <vector>

#include "cli/console.h"

namespace qlp::cli {
namespace {

std::string fact_text(const Facts& value) {
  if (value.is_null()) return "none";
  if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
  if (value.is_number_float()) return fmt::format("{:.6g}", value.get<double>());
  return value.is_string() ? value.get<std::string>() : value.dump();
}

std::string facts_table(const Facts& facts) {
  std::vector<std::vector<std::string>> rows;
  for (const auto& fact : facts.items()) {
    if (!fact.value().is_object()) {
      rows.push_back({fact.key(), fact_text(fact.value())});
      continue;
    }
    for (const auto& part : fact.value().items())
      rows.push_back({fact.key() + "." + part.key(), fact_text(part.value())});
  }
  return format_table(rows);
}

}  // namespace

std::string facts_as_json(const Facts& facts) {
  return facts.dump(2, ' ', false, Facts::error_handler_t::replace) + "\n";
}

void print_facts(const Facts& facts, const Arguments& arguments) {
  print(arguments.has("--json") ? facts_as_json(facts) : facts_table(facts));
}

}  // namespace qlp::cli
