#include "formats/table/edge_history.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "formats/text/scanning.h"

namespace qlp {

void EdgeHistory::add(Edge edge, const Row& row) {
  const double change = parse_number(row[2]).value_or(0);
  const std::optional<double> time = row[3].empty() ? 0 : parse_number(row[3]);
  if ((change != 1 && change != -1) || !time)
    reading_.expected("+1 or -1 after the two nodes, and then a time or nothing", row.line);
  if (!directed_ && edge.first > edge.second) std::swap(edge.first, edge.second);
  events_.push_back({edge, *time, change > 0});
}

void EdgeHistory::finish() && {
  std::ranges::stable_sort(events_, {},
                           [](const Event& event) { return std::pair(event.edge, event.time); });
  std::int64_t removed = 0;
  for (std::size_t e = 0; e < events_.size(); ++e) {
    const Event& event = events_[e];
    if (e + 1 < events_.size() && events_[e + 1].edge == event.edge) continue;
    if (event.adds) reading_.add_edge(event.edge.first, event.edge.second);
    removed += event.adds ? 0 : 1;
  }
  reading_.note("dynamic, so {} left out whose last row removes them", counted(removed, "edge"));
}

}  // namespace qlp
