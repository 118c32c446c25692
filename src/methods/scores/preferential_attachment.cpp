// The product of the degrees. Rows come by falling degree, so a column can stop at the threshold.

#include "methods/scores/formulas.h"

namespace qlp {

ScoreColumns preferential_attachment(const Graph& graph) {
  std::vector<Node> rows = graph.rows().nodes();
  std::ranges::stable_sort(rows, std::greater(), [&](Node row) { return graph.degree(row); });
  return [rows = std::move(rows), degrees = graph.degrees()](std::span<const Node> sources,
                                                             double threshold) {
    SparseColumns columns;
    for (const Node source : sources) {
      for (const Node row : rows) {
        const double score = static_cast<double>(degrees[source]) * degrees[row];
        if (score <= threshold) break;
        columns.add(row, score);
      }
      columns.end_column();
    }
    return columns;
  };
}

}  // namespace qlp
