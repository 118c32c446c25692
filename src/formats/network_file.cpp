#include "formats/network_file.h"

#include <string_view>
#include <utility>

#include "formats/binary/binary_formats.h"
#include "formats/binary/petsc_file.h"
#include "formats/containers/unpacking.h"
#include "formats/format.h"
#include "formats/test_edges.h"
#include "formats/text/decoding.h"
#include "formats/text/scanning.h"
#include "formats/weights/scaling.h"
#include "graph/structure/components.h"
#include "support/error.h"

namespace qlp {
namespace {

// Reads a file into this rank's memory and parses it. Returns nothing for a PETSc matrix, of which
// each rank reads its own rows.
std::optional<ParsedNetwork> read_whole_network(const std::filesystem::path& path,
                                                const ReadSettings& settings) {
  InputFile file(path);
  std::string bytes;
  file.append_to(bytes, 4096);
  const bool is_regular = std::filesystem::is_regular_file(path);
  if (is_petsc_file(bytes)) {
    const std::string format = ReadChoices::from(settings).format;
    if (!format.empty() && format != "petsc")
      throw InputError("{} is a PETSc binary file, not {}", path.string(), format);
    if (!is_regular)
      throw InputError("{}: a PETSc matrix must be a file, not a pipe", path.string());
    check_options_apply(kPetscFormat, settings, path);
    return std::nullopt;
  }
  if (content_of(bytes) == Content::kText) refuse_binary(bytes, path.string());
  if (is_regular && !file.is_compressed()) {
    const std::size_t size = file.size();
    if (size >= kLargestText) {
      throw InputError("{}: a text file must be under 64 GiB. Use a PETSc binary matrix",
                       path.string());
    }
    bytes.reserve(size + 1);
    file.append_to(bytes, kLargestText - bytes.size());
  } else {
    append_rest(file, bytes, path);
  }
  // zlib does not tell how much it took from a pipe, so assume that gzip shrank the text 16 times.
  const std::size_t packed_size = is_regular             ? std::filesystem::file_size(path)
                                  : file.is_compressed() ? bytes.size() / 16
                                                         : bytes.size();
  // One layer of gzip cannot use up the budget, so it is enough to charge it afterwards.
  Budget budget(path.string(), packed_size);
  budget.spend(bytes.size());
  ParsedNetwork parsed = parse_source({std::move(bytes), path, settings, budget});
  if (file.is_compressed()) return with_note("gzipped", std::move(parsed));
  return parsed;
}

void keep_largest_component(ParsedNetwork& parsed) {
  const Node nodes = parsed.labels.size();
  parsed.report.edges_dropped = parsed.keep_nodes(
      find_components(Graph::from_edges(Comm::self(), nodes, parsed.edges)).in_largest());
  parsed.report.nodes_dropped = nodes - parsed.labels.size();
}

void broadcast_report(Comm comm, ReadReport& report) {
  comm.broadcast(report.format);
  comm.broadcast(report.header);
  report.weights_ignored = comm.any(report.weights_ignored);
  report.offers_weights = !comm.any(!report.offers_weights);
  comm.broadcast(report.weight_source);
  // A sum hands on the root's counts, since those of the other ranks are zero.
  for (std::int64_t* count :
       {&report.loops_dropped, &report.repeats_dropped, &report.directions_merged,
        &report.nodes_dropped, &report.edges_dropped}) {
    *count = comm.sum(*count);
  }
  for (std::vector<std::string>* lines : {&report.notes, &report.warnings}) {
    lines->resize(comm.sum(lines->size()));
    for (std::string& line : *lines) comm.broadcast(line);
  }
}

// Collective. Only the root needs `parsed`.
NetworkFile distribute(Comm comm, ParsedNetwork parsed) {
  if (comm.size() > 1) {
    broadcast_labels(comm, parsed.labels);
    comm.broadcast(parsed.edges);
    comm.broadcast(parsed.weights);
    comm.broadcast(parsed.sides);
    comm.broadcast(parsed.listed_rows);
    broadcast_report(comm, parsed.report);
  }
  return {.network = {Graph::from_edges(comm, parsed.labels.size(), parsed.edges, parsed.weights),
                      std::move(parsed.labels)},
          .report = std::move(parsed.report),
          .sides = std::move(parsed.sides),
          .listed_rows = std::move(parsed.listed_rows)};
}

// Drops the sides if an edge lies within one side, since that true edge could never be predicted.
void check_sides(NetworkFile& file) {
  if (file.sides.empty()) return;
  const auto& [graph, labels] = file.network;
  if (const std::optional<Edge> edge = edge_within_a_side(graph, file.sides)) {
    file.report.notes.push_back(fmt::format("the two sides are ignored, since {} and {} are on one",
                                            excerpt(labels[edge->first]),
                                            excerpt(labels[edge->second])));
    file.sides.clear();
  }
}

}  // namespace

void broadcast_labels(Comm comm, Labels& labels) {
  std::string lines;
  for (Node i = 0; i < labels.size(); ++i) lines.append(labels[i]) += '\n';
  comm.broadcast(lines);
  if (comm.is_root()) return;
  for (std::string_view rest = lines; !rest.empty();) labels.push_back(take_line(rest));
}

std::string ReadReport::summary() const {
  std::string line = format;
  const auto add = [&](const std::string& phrase) { line.append("; ").append(phrase); };
  for (const std::string& note : notes) add(note);
  if (!header.empty()) add(fmt::format("header {} skipped", excerpt(header)));
  if (weights_ignored) {
    add("weights and other edge data ignored");
    if (offers_weights) line += " (--weights reads weights)";
  }
  if (!weight_source.empty()) add("weights from " + weight_source);
  if (weight_divisor > 0) line += fmt::format(", divided by the largest, {}", weight_divisor);
  if (loops_dropped > 0) add(counted(loops_dropped, "loop") + " dropped");
  if (directions_merged > 0) add("directions merged on " + counted(directions_merged, "edge"));
  if (repeats_dropped > 0)
    add(counted(repeats_dropped, "repeat") + " dropped" + (directions_merged > 0 ? " in all" : ""));
  if (nodes_dropped > 0) {
    add(fmt::format("{} and {} outside the largest component dropped",
                    counted(nodes_dropped, "node"), counted(edges_dropped, "edge")));
  }
  return line;
}

NetworkFile read_network(Comm comm, const std::filesystem::path& path, const ReadSettings& settings,
                         WeightScale scale) {
  const ReadChoices choices = ReadChoices::from(settings);
  std::optional<ParsedNetwork> parsed;
  TestInput later;
  comm.on_root([&] {
    parsed = read_whole_network(path, settings);
    if (!parsed) return;
    if (!choices.time_column.empty())
      later = cut_by_time(*parsed, choices.test_share, path.string());
    if (choices.largest_component) keep_largest_component(*parsed);
  });
  NetworkFile file = comm.any(parsed.has_value())
                         ? distribute(comm, std::move(parsed).value_or(ParsedNetwork()))
                         : read_petsc_network(comm, path, choices);
  if (file.sides.empty()) file.sides = sides_in_labels(file.network.labels);
  check_sides(file);
  if (!choices.time_column.empty()) add_test_edges(file, later);
  if (choices.weights == false) file.report.offers_weights = false;
  if (choices.weights == true) scale_weights(file, scale, path);
  return file;
}

std::string output_format(const std::filesystem::path& path, const std::string& format) {
  const Format* found = format.empty() ? format_for_suffix(path) : find_format(format);
  if (found == nullptr || found->write == nullptr) {
    throw InputError("cannot write {} {}. The formats that --to takes are {}", path.string(),
                     format.empty() ? "in a format known by that suffix" : "as " + format,
                     format_names(Use::kWriting));
  }
  return std::string(found->name);
}

std::string write_network(const Network& network, const std::filesystem::path& path,
                          const std::string& format, WriteWeights weights) {
  const Format& chosen = *find_format(output_format(path, format));
  if (std::filesystem::exists(path) && !std::filesystem::is_regular_file(path))
    throw InputError("cannot write {}: it exists and is not a file", path.string());
  OutputFile file(path);
  const bool has_weights = weights == WriteWeights::kAlways || network.graph.is_weighted();
  std::string remark = chosen.write({network.graph, network.labels, has_weights}, file);
  file.publish();
  return remark;
}

}  // namespace qlp
