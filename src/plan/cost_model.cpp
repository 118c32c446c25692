#include "plan/cost_model.h"

#include <algorithm>
#include <string>

#include "formats/binary/petsc_file.h"
#include "formats/containers/source.h"
#include "support/error.h"

namespace qlp {

// igraph holds the whole graph, with 64-bit indices, several times over while it builds it.
double drawing_bytes(const Model& model) {
  return model.nodes * (48 + 32 * model.mean_degree);
}

// One rank parses all of a text file; the rows of a PETSc file go straight to their owners.
double reading_bytes(const NetworkFile& file) {
  const Graph& graph = file.network.graph;
  const double lines = graph.edge_count() + file.report.loops_dropped + file.report.repeats_dropped;
  // A split by time keeps the rows, and sorts a copy of them. Weights add three quarters.
  const double line_bytes =
      (file.test_set.latest_training.empty() ? 32 : 96) * (file.largest_weight > 0 ? 1.75 : 1);
  return file.report.format == "petsc" ? 0 : line_bytes * lines + 64.0 * graph.node_count();
}

double guessed_loading_bytes(const NetworkConfig& network, int ranks) {
  if (network.model) return drawing_bytes(*network.model);
  // A pipe can be read only once, so we must not look into it here.
  if (std::error_code missing; is_other(status(network.path, missing))) return 0;
  try {
    InputFile file(network.path);
    std::string head;
    file.append_to(head, 512);
    const Content content = content_of(head);
    // Compressed text and sparse matrices both take about a quarter of the size of an edge list.
    const bool is_packed =
        file.is_compressed() || (content != Content::kText && content != Content::kTar);
    const double bytes = (is_packed ? 4.0 : 1.0) * file_size(network.path);
    // A line of text has about 12 bytes, and reading it takes up to four times as many.
    const double weights = network.reading.contains("weights") ? 1.75 : 1;
    return weights * (is_petsc_file(head) ? bytes / ranks + bytes / 2 : 4 * bytes);
  } catch (const InputError& error) {
    throw InputError("{} (network '{}', {})", error.what(), network.name, network.place);
  }
}

double graph_bytes(const Workload& workload) {
  return kProgramBytes + 40.0 * workload.nodes + 24 * workload.local_rows() +
         9 * workload.local_entries() + 2 * workload.weight_bytes();
}

std::vector<Node> cut_range(Node count, double seconds_each, const Cut& cut) {
  const double seconds = std::clamp(count * seconds_each / cut.tasks, 0.05, cut.most_seconds);
  // Rounding must not split one item off a range that was meant to hold all.
  const double fitting = std::min<double>(
      {seconds / seconds_each + 1e-6, 1.0 * cut.longest, 1.0 * count + cut.multiple});
  const Node length = std::max(static_cast<Node>(fitting) / cut.multiple, 1) * cut.multiple;
  std::vector<Node> bounds{0};
  while (bounds.back() < count)
    bounds.push_back(bounds.back() + std::min(length, count - bounds.back()));
  return bounds;
}

}  // namespace qlp
