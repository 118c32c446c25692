#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "formats/containers/source.h"
#include "formats/reading.h"
#include "formats/text/byte_streams.h"

namespace qlp {

/// A network that this rank holds whole, as a format's writer gets it.
struct OutputNetwork {
  const Graph& graph;
  const Labels& labels;
  bool has_weights = false;

  /// A weight between two marks, in the fewest digits that read back exactly. Empty if the network
  /// has no weights.
  std::string weight_text(std::string_view before, double weight,
                          std::string_view after = "") const {
    return has_weights ? fmt::format("{}{}{}", before, weight, after) : "";
  }
  /// Calls `visit(i, j, weight)` for each edge, in canonical order.
  void for_each_edge(auto visit) const {
    for (Node i = 0; i < graph.node_count(); ++i) {
      graph.for_each_neighbour(i, [&](Node j, double weight) {
        if (i < j) visit(i, j, weight);
      });
    }
  }
};

/// A file format. To add one, define it in a file of its own and list it in format.cpp.
/// Its suffixes and its options are each separated by spaces, as `is_listed` takes them.
struct Format {
  std::string_view name;
  /// A suffix picks the format when writing, and when the content does not tell the format.
  std::string_view suffixes;
  /// The reader options that apply, beyond those that apply to all text.
  std::string_view options;
  /// Whether decoded text that starts with `head` is surely in this format. May be null.
  bool (*recognises)(std::string_view head) = nullptr;
  /// Null for a binary format, which is known by its signature.
  void (*read)(Reading& reading) = nullptr;
  /// Returns a remark for the user, or an empty string. Null if qlp does not write the format.
  std::string (*write)(const OutputNetwork& network, OutputFile& file) = nullptr;
  /// For a format without a signature: whether text that would pass for an edge list is in this
  /// format instead. Fails where the text could be either. May be null.
  bool (*resembles)(const Reading& reading) = nullptr;
  /// False if line ends mean nothing, so that some programs write none.
  bool has_lines = true;
};

extern const Format kAdjacencyListFormat;
extern const Format kAdjacencyMatrixFormat;
extern const Format kBiogridFormat;
extern const Format kCsvFormat;
extern const Format kDimacsFormat;
extern const Format kEdgeListFormat;
extern const Format kGexfFormat;
extern const Format kGmlFormat;
extern const Format kGraphToolFormat;
extern const Format kGraphmlFormat;
extern const Format kKonectFormat;
extern const Format kLglFormat;
extern const Format kMatlabFormat;
extern const Format kMatrixMarketFormat;
extern const Format kMetisFormat;
extern const Format kMultilineAdjacencyListFormat;
extern const Format kNodeLinkFormat;
extern const Format kNumpyFormat;
extern const Format kPajekFormat;
extern const Format kPetscFormat;
extern const Format kSifFormat;
extern const Format kSnapFormat;
extern const Format kStringFormat;
extern const Format kUcinetDlFormat;

/// Both return null if there is no such format.
const Format* find_format(std::string_view name);
const Format* format_for_suffix(const std::filesystem::path& path);

enum class Use { kReading, kWriting };
/// The names of the formats that qlp reads or writes, joined by commas.
std::string format_names(Use use);

/// Throws `InputError` on an option that `format` would ignore.
void check_options_apply(const Format& format, const ReadSettings& settings,
                         const std::filesystem::path& path);

/// Decodes the bytes of a text file, finds its format and reads it. Throws `InputError`.
ParsedNetwork parse_text(Source source);

/// Fails on text that would pass for an edge list, but whose content or suffix is that of a format
/// which qlp does not read.
void refuse_foreign_format(const Reading& reading, const std::filesystem::path& name);

}  // namespace qlp
