// Preferential attachment (Liben-Nowell and Kleinberg, JASIST 58, 2007): the product of the two
// degrees, or with weights the two strengths. Rows are visited by falling degree, so a column can
// stop once it reaches the threshold.

#include <algorithm>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "methods/scores/score.h"

namespace qlp {
namespace {

class DegreeProduct : public Score {
 public:
  explicit DegreeProduct(const ScoreSettings& settings)
      : Score(settings, {{"pa", "preferential attachment"}}) {}

  ColumnCost cost(const Workload& workload) const override {
    const double nodes = workload.nodes;
    return {{workload.path_seconds(nodes), 40 * nodes}, nodes};
  }

  ScoreColumns prepare(const ScoreInput& input) const override {
    const Graph& graph = input.graph;
    const std::vector<double> degrees = graph.strengths();
    std::vector<Node> rows = graph.rows().values();
    std::ranges::stable_sort(rows, std::greater(), [&](Node row) { return degrees[row]; });
    return [rows = std::move(rows), degrees](std::span<const Node> sources, double threshold,
                                             ColumnSink& sink) {
      std::vector<SparseColumns::Entry> entries;
      for (std::size_t column = 0; column < sources.size(); ++column) {
        entries.clear();
        const double degree = degrees[sources[column]];
        if (sink.listed) {
          for (const Edge pair : sink.listed(column))
            entries.push_back({pair.second, degree * degrees[pair.second]});
        } else {
          for (const Node row : rows) {
            if (degree * degrees[row] <= threshold) break;
            entries.push_back({row, degree * degrees[row]});
          }
        }
        sink.sparse(0, column, entries);
      }
    };
  }
};

}  // namespace

Scores preferential_attachment(const ScoreSettings& settings) {
  return {std::make_shared<DegreeProduct>(settings)};
}

}  // namespace qlp
