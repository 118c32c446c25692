#include "formats/network_file.h"

#include <algorithm>

#include "formats/label_table.h"
#include "support/error.h"
#include "support/files.h"

namespace qlp {

std::span<const ReadOption> read_options() {
  return {};
}

void check_read_setting(const std::string& key, const std::string& /*value*/) {
  throw InputError("unknown reader option {}", key);
}

std::string ReadReport::summary() const {
  return format;
}

NetworkFile read_network(Comm comm, const std::filesystem::path& path,
                         const ReadSettings& /*settings*/) {
  ReadReport report{"edge list"};
  std::vector<Edge> edges;
  Labels labels;
  comm.agree([&] {
    const std::string content = read_file(path);
    LabelTable table;
    const auto take = [](std::string_view& text, std::string_view ends) {
      text.remove_prefix(std::min(text.find_first_not_of(ends), text.size()));
      const std::string_view taken = text.substr(0, text.find_first_of(ends));
      text.remove_prefix(taken.size());
      return taken;
    };
    for (std::string_view rest = content; !rest.empty();) {
      std::string_view line = take(rest, "\r\n");
      const std::string_view first = take(line, " \t");
      const std::string_view second = take(line, " \t");
      if (first.empty() || first[0] == '#' || first[0] == '%') continue;
      if (second.empty()) throw InputError("{}: expected two nodes: {}", path.string(), first);
      edges.push_back({table.number_of(first), table.number_of(second)});
    }
    labels = std::move(table).finish(edges);
    if (labels.size() == 0) throw InputError("{}: no nodes", path.string());
  });
  report.loops_dropped = std::erase_if(edges, [](Edge e) { return e.first == e.second; });
  for (Edge& edge : edges) {
    if (edge.first > edge.second) std::swap(edge.first, edge.second);
  }
  std::ranges::sort(edges);
  const auto end = std::unique(edges.begin(), edges.end());
  report.repeats_dropped = edges.end() - end;
  edges.erase(end, edges.end());
  return {{Graph::from_edges(comm, labels.size(), edges), std::move(labels)}, report};
}

}  // namespace qlp
