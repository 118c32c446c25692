#include "formats/table/node_columns.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

using Kind = ColumnProfile::Kind;

class NodeColumnRule {
 public:
  NodeColumnRule(ColumnProfiles& profiles, const Row& names, NodeColumns first)
      : profiles_(profiles), names_(names), first_(first) {}

  /// Two other columns that are more like nodes than the first two.
  std::optional<NodeColumns> better_pair() {
    std::optional<NodeColumns> best;
    for (std::size_t a = first_[0]; a < profiles_.size(); ++a) {
      for (std::size_t b = a + 1; b < profiles_.size(); ++b) {
        const NodeColumns pair{a, b};
        if (pair == first_ || profiles_[a].counts_rows || is_amount_name(names_[b]) ||
            !role_of(a).empty() || !role_of(b).empty() || !are_partners(profiles_, pair) ||
            !can_replace_first(pair))
          continue;
        // Among about equals, such as the ids and the names of the same nodes, the first.
        if (!best || merit(pair) > 1.5 * merit(*best)) best = pair;
      }
    }
    if (!best || !objection().empty()) return best;
    // Row numbers and snapshots share labels with any nodes that are numbered.
    const double margin = profiles_[first_[0]].counts_rows ? 0 : is_time(first_[0]) ? 1 : 1.5;
    const bool far_better =
        profiles_.shared(*best).share() > margin * profiles_.shared(first_).share();
    return far_better ? best : std::nullopt;
  }

  /// What is plainly wrong with one of the first two columns, or nothing.
  std::string objection() {
    for (const std::size_t column : first_) {
      if (const std::string role = role_of(column); !role.empty())
        return fmt::format("column {} {}", column + 1, role);
    }
    return {};
  }

  /// Ids can be as large as the seconds since 1970, or go in steps, so numbers take more evidence.
  /// An item and its rating are sometimes equal, which the two ends of a contact never are.
  bool surely_passes_over_times(NodeColumns pair) {
    return std::ranges::all_of(first_, [&](std::size_t column) {
      const ColumnProfile& profile = profiles_[column];
      return column == pair[0] || column == pair[1] || has_time_name(column) ||
             profile.kind == Kind::kDates ||
             (is_time(column) && profile.ascends && names_[column].empty() &&
              (!profiles_[pair[0]].is_dense || profiles_.share_of_loops(pair) == 0));
    });
  }

  /// The first two columns to which there is no objection.
  std::optional<NodeColumns> next_pair() {
    std::vector<std::size_t> columns;
    for (std::size_t column = first_[0]; column < profiles_.size(); ++column) {
      if (profiles_[column].kind != Kind::kEmpty && role_of(column).empty())
        columns.push_back(column);
    }
    return columns.size() < 2 ? std::nullopt : std::optional(NodeColumns{columns[0], columns[1]});
  }

 private:
  double merit(NodeColumns pair) {
    const SharedLabels labels = profiles_.shared(pair);
    return labels.both * labels.share();
  }

  // Further right, "t" may be the target, and "day" a kind of node.
  bool has_time_name(std::size_t column) const {
    return is_time_name(names_[column]) && (column == first_[0] || is_data_name(names_[column]));
  }

  bool is_time(std::size_t column) const {
    const ColumnProfile& profile = profiles_[column];
    const bool ticks = profile.ascends && profile.has_steps && column == first_[0] &&
                       !profiles_[first_[1]].has_steps;
    return has_time_name(column) ||
           ((profile.holds_times || ticks) && !is_node_word(names_[column]));
  }

  // What a column is, if it is plainly not nodes.
  std::string role_of(std::size_t column) {
    if (is_data_name(names_[column])) return "is called " + excerpt(names_[column]);
    if (profiles_.size() < first_[0] + 3) return {};
    if (profiles_[column].kind == Kind::kSymbols) return "holds only symbols";
    if (column != first_[0]) return {};
    const NodeColumns next{column + 1, column + 2};
    const bool next_are_alike = profiles_[next[0]].kind == profiles_[next[1]].kind &&
                                profiles_[next[0]].kind != Kind::kFractions;
    const auto stands_apart = [&] { return profiles_.shared(first_).share() < 0.05; };
    if (has_time_name(column) ? stands_apart() || are_partners(profiles_, next)
                              : is_time(column) && !profiles_[next[0]].holds_times &&
                                    next_are_alike && stands_apart())
      return "may hold times";
    const bool counts = profiles_[column].counts_rows;
    if (is_index_name(names_[column]) && (counts || stands_apart())) return "numbers the rows";
    // The children in a tree count up too, but then about half of them are parents, and the third
    // column has a few weights.
    if (counts && !is_node_word(names_[column]) && next_are_alike &&
        profiles_.shared(first_).share() < 0.35 && profiles_.label_count(next[0]) >= 5 &&
        profiles_.label_count(next[1]) > 10)
      return "numbers the rows, it seems";
    return {};
  }

  // Weights are small numbers, as nodes often are. So such a pair counts only where what it passes
  // over could not be the other side of a two-mode network. The same goes for two further columns.
  bool can_replace_first(NodeColumns pair) {
    const bool keeps_one = pair[0] <= first_[1];
    const SharedLabels labels = profiles_.shared(pair);
    const bool is_beyond_chance = !profiles_[first_[0]].is_dense && labels.both >= 20 &&
                                  labels.share() >= 0.8 && profiles_.shared(first_).share() < 0.05;
    if (keeps_one && (!profiles_[pair[0]].is_dense || is_beyond_chance)) return true;
    return std::ranges::all_of(first_, [&](std::size_t column) {
      const ColumnProfile& profile = profiles_[column];
      const bool is_rare = 2 * profiles_.label_count(column) <= labels.either;
      return column == pair[0] || column == pair[1] || is_time(column) || profile.counts_rows ||
             profile.is_distinct || is_rare || !role_of(column).empty() ||
             (keeps_one && ((profile.ascends && !profile.is_dense) ||
                            profile.kind == Kind::kFractions || has_partner(column, pair)));
    });
  }

  // As where each node has a block of columns.
  bool has_partner(std::size_t column, NodeColumns taken) {
    for (std::size_t other = first_[1] + 1; other < profiles_.size(); ++other) {
      if (other != taken[1] && are_partners(profiles_, {column, other})) return true;
    }
    return false;
  }

  ColumnProfiles& profiles_;
  const Row& names_;
  NodeColumns first_;
};

std::string columns_flag(NodeColumns columns) {
  return fmt::format("--columns {},{}", columns[0] + 1, columns[1] + 1);
}

}  // namespace

bool are_partners(ColumnProfiles& profiles, NodeColumns columns) {
  const ColumnProfile& a = profiles[columns[0]];
  const ColumnProfile& b = profiles[columns[1]];
  if (a.kind != b.kind || a.kind == Kind::kEmpty || a.kind == Kind::kSymbols ||
      a.kind == Kind::kDates)
    return false;
  // One is a copy of the other.
  if (profiles.share_of_loops(columns) == 1) return false;
  const SharedLabels labels = profiles.shared(columns);
  if (a.is_dense || b.is_dense) return labels.both >= 6 && labels.share() >= 0.3;
  return labels.both >= (a.kind == Kind::kWords ? 1 : 3) && labels.share() >= 0.05;
}

NodeColumns find_node_columns(const Reading& reading, ColumnProfiles& profiles, const Row& names,
                              NodeColumns first, std::string_view where) {
  if (first[1] >= profiles.size()) return first;
  NodeColumnRule rule(profiles, names, first);
  const std::string objection = rule.objection();
  // Two sides share labels by chance alone.
  const bool two_mode = reading.choices().bipartite.value_or(false);
  const std::optional<NodeColumns> better =
      two_mode && objection.empty() ? std::nullopt : rule.better_pair();
  if (better && !two_mode && rule.surely_passes_over_times(*better)) return *better;
  if (!better && objection.empty()) return first;

  const std::optional<NodeColumns> offer = better ? better : rule.next_pair();
  const std::string reason =
      objection.empty()
          ? fmt::format("columns {} and {} share far more labels than {} and {}", (*better)[0] + 1,
                        (*better)[1] + 1, first[0] + 1, first[1] + 1)
          : objection;
  reading.fail_at(
      where, better || (offer && profiles[(*offer)[0]].kind == profiles[(*offer)[1]].kind)
                 ? fmt::format("starts a table whose node columns are in doubt: {}. Settle it with "
                               "{} or {}",
                               reason, columns_flag(*offer), columns_flag(first))
                 : fmt::format("starts a table in which {}. If two columns hold nodes, pick them "
                               "with --columns. A table of nodes has none, nor has Cytoscape's "
                               "table of edges: export the network as SIF or GraphML",
                               reason));
}

}  // namespace qlp
