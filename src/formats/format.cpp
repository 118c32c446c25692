#include "formats/format.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "formats/containers/unpacking.h"
#include "formats/table/checks.h"
#include "formats/table/table.h"
#include "formats/text/decoding.h"
#include "formats/text/scanning.h"
#include "support/error.h"

namespace qlp {
namespace {

// The order matters: the first format that recognises a file reads it.
constexpr std::array kFormats{&kEdgeListFormat,
                              &kCsvFormat,
                              &kGraphmlFormat,
                              &kGexfFormat,
                              &kNodeLinkFormat,
                              &kMatrixMarketFormat,
                              &kPajekFormat,
                              &kGmlFormat,
                              &kUcinetDlFormat,
                              &kDimacsFormat,
                              &kKonectFormat,
                              &kSnapFormat,
                              &kBiogridFormat,
                              &kStringFormat,
                              &kSifFormat,
                              &kAdjacencyListFormat,
                              &kMultilineAdjacencyListFormat,
                              &kAdjacencyMatrixFormat,
                              &kMetisFormat,
                              &kLglFormat,
                              &kMatlabFormat,
                              &kNumpyFormat,
                              &kGraphToolFormat,
                              &kPetscFormat};

const Format& choose_format(const Reading& reading, const std::filesystem::path& path) {
  if (!reading.choices().format.empty()) return *find_format(reading.choices().format);
  const std::string_view head = reading.text().substr(0, 1 << 18);
  const Format* named = format_for_suffix(unpacked_name(path));
  if (has_weighted_heading(head)) return named == &kCsvFormat ? kCsvFormat : kEdgeListFormat;
  for (const Format* format : kFormats) {
    if (format->recognises != nullptr && format->recognises(head)) return *format;
  }
  refuse_foreign_format(reading, unpacked_name(path));
  if (named != nullptr && named != &kEdgeListFormat && named != &kCsvFormat) return *named;
  for (const Format* format : kFormats) {
    if (format->resembles != nullptr && format->resembles(reading)) return *format;
  }
  return named != nullptr ? *named : kEdgeListFormat;
}

// For speed, this jumps to the last line end within the limit instead of visiting every line.
void check_line_lengths(const Reading& reading) {
  for (std::string_view rest = reading.text(); rest.size() > kLongestLine;) {
    const std::size_t end = rest.rfind('\n', kLongestLine);
    if (end == std::string_view::npos) reading.expected("a line of at most 16 MiB", rest);
    rest.remove_prefix(end + 1);
  }
}

}  // namespace

const Format* find_format(std::string_view name) {
  const std::string wanted = replace_all(lowered(name), "_", "-");
  const auto found = std::ranges::find(kFormats, wanted, &Format::name);
  // A suffix such as "mtx" serves as a short name.
  return found != kFormats.end() ? *found : format_for_suffix("name." + wanted);
}

const Format* format_for_suffix(const std::filesystem::path& path) {
  const std::string suffix = lowered(uncompressed_name(path).extension().string());
  for (const Format* format : kFormats) {
    if (is_listed(suffix, format->suffixes)) return format;
  }
  return nullptr;
}

std::string format_names(Use use) {
  std::vector<std::string_view> names;
  for (const Format* format : kFormats) {
    if (use == Use::kReading || format->write != nullptr) names.push_back(format->name);
  }
  std::ranges::sort(names);
  return fmt::to_string(fmt::join(names, ", "));
}

void check_options_apply(const Format& format, const ReadSettings& settings,
                         const std::filesystem::path& path) {
  for (const auto& [key, value] : settings) {
    const bool general = is_listed(key, "format encoding largest_component weights") ||
                         key == kListsRows || (key == "skip" && format.read != nullptr);
    if (general || value == "false" || is_listed(key, format.options)) continue;
    throw InputError("{}: the option {} does not apply to the format {}", path.string(), key,
                     format.name);
  }
}

ParsedNetwork parse_text(Source source) {
  auto& [bytes, path, settings, budget] = source;
  ReadChoices choices = ReadChoices::from(settings);
  const std::string decoding = decode_text(bytes, choices.encoding, path.string(), &budget);
  // Most budgets can pay as if every byte were a line, which spares counting the lines.
  budget.spend(16 * cost::kLine * bytes.size() < budget.left() ? bytes.size()
                                                               : std::ranges::count(bytes, '\n'),
               cost::kLine);
  Reading reading(path.string(), std::move(bytes), std::move(choices), budget);
  if (reading.text().find_first_not_of(" \t\n") == std::string_view::npos)
    reading.fail("{}",
                 reading.choices().skip > 0 ? "nothing is left after --skip" : "the file is empty");
  const Format& format = choose_format(reading, path);
  if (format.read == nullptr) {
    reading.fail("expected a {}, found text. For an edge list, use --format edge-list",
                 format.name == "petsc" ? "PETSc binary matrix"
                                        : fmt::format("binary {} file", format.name));
  }
  check_options_apply(format, settings, path);
  if (format.has_lines) check_line_lengths(reading);
  reading.report().format = format.name;
  if (!decoding.empty()) reading.note("{}", decoding);
  format.read(reading);
  ParsedNetwork parsed = std::move(reading).finish();
  check_density(parsed);
  return parsed;
}

}  // namespace qlp
