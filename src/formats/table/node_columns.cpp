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

constexpr double kClearly = 1.5;
// A column with no more values than this is taken for ratings or classes.
constexpr int kMostGrades = 5;

bool are_copies(const ColumnProfiles& profiles, NodeColumns columns) {
  return profiles.as_edges(columns).loops == profiles.rows();
}

// Why a column may not hold nodes.
struct Doubt {
  std::string reason;
  // Whether that is enough to stop for, even if no other two columns look like nodes.
  bool is_plain = false;
};

class NodeColumnRule {
 public:
  NodeColumnRule(ColumnProfiles& profiles, const Row& names, NodeColumns first)
      : profiles_(profiles), names_(names), first_(first), first_edges_(profiles.as_edges(first)) {}

  std::optional<Doubt> doubt_about(std::size_t column) const {
    const ColumnProfile& profile = profiles_[column];
    const std::string_view name = names_[column];
    const std::size_t rows = profiles_.rows();
    if (is_data_name(name)) return Doubt{"is called " + excerpt(name), true};
    if (profiles_.size() < first_[0] + 3 || (is_node_word(name) && !is_index_name(name)))
      return std::nullopt;
    if (profile.kind == Kind::kSymbols) return Doubt{"holds only symbols", true};
    if (is_measure(column)) {
      const bool starts_a_log =
          profile.kind == Kind::kDates ||
          (profile.holds_times && profile.ascends && profiles_[first_[1]].kind == Kind::kWords);
      return Doubt{"may hold times or amounts", column == first_[0] && starts_a_log};
    }
    const bool is_serial = column == first_[0] && profile.labels == rows;
    if (profile.counts_rows || (is_serial && (profile.ascends || is_index_name(name))))
      return Doubt{"numbers the rows, it seems", is_index_name(name)};
    // The rest would make the first two columns give their edges again and again.
    if (10 * first_edges_.repeats < rows) return std::nullopt;
    if (profile.labels * profile.labels <= rows)
      return Doubt{"has few values, as layers and relations do"};
    if (column == first_[1] && rows - first_edges_.repeats == profiles_[first_[0]].labels)
      return Doubt{"only describes the column before it"};
    return std::nullopt;
  }

  /// Two other columns that are more like nodes than the first two.
  std::optional<NodeColumns> rival(bool two_mode) const {
    std::optional<NodeColumns> best;
    for (std::size_t a = first_[0]; a < profiles_.size(); ++a) {
      for (std::size_t b = a + 1; b < profiles_.size(); ++b) {
        const NodeColumns pair{a, b};
        const bool is_rival = pair != first_ && look_alike(pair) && !may_take_a_weight(pair) &&
                              ((!two_mode && shares_far_more(pair)) || settles_doubts(pair));
        // Among about equals, such as the ids and the names of the same nodes, the first.
        if (is_rival && (!best || merit(pair) > kClearly * merit(*best))) best = pair;
      }
    }
    return best;
  }

  /// Ids can be as large as the seconds since 1970, or go in steps, so numbers take more evidence.
  /// An item and its rating are sometimes equal, which the two ends of a contact never are.
  bool passes_over_sure_times(NodeColumns pair) const {
    const bool are_contacts = !profiles_[pair[0]].is_dense || profiles_.as_edges(pair).loops == 0;
    return are_partners(profiles_, pair) && all_passed_over(pair, [&](std::size_t column) {
             return has_time_name(column) || profiles_[column].kind == Kind::kDates ||
                    (is_time(column) && profiles_[column].ascends && names_[column].empty() &&
                     are_contacts);
           });
  }

 private:
  bool look_alike(NodeColumns pair) const {
    const ColumnProfile& a = profiles_[pair[0]];
    const ColumnProfile& b = profiles_[pair[1]];
    const ColumnProfile& leading = profiles_[first_[0]];
    // Row numbers may come twice, and a file in the order of a later column has its times there.
    const bool has_row_numbers = b.counts_rows || (a.counts_rows && leading.counts_rows &&
                                                   profiles_[first_[1]].kind == a.kind);
    if (a.kind != b.kind || a.kind == Kind::kEmpty || has_row_numbers ||
        (b.ascends && !leading.ascends) || are_copies(profiles_, pair))
      return false;
    return std::ranges::none_of(pair, [&](std::size_t column) {
      return is_amount_name(names_[column]) || is_plainly_data(column);
    });
  }

  // Weights share small numbers with nodes by chance. But chance also makes loops and repeats,
  // which a list of each edge once has none of.
  bool may_take_a_weight(NodeColumns pair) const {
    if (first_edges_.repeats > 0 || is_time(first_[0]) || !profiles_[pair[0]].is_dense)
      return false;
    const EdgeSample edges = profiles_.as_edges(pair);
    if (edges.loops + edges.repeats == 0)
      return first_edges_.repeats_by_chance >= std::max(2.0, edges.repeats_by_chance);
    return first_edges_.repeats_by_chance >= 2 || first_edges_.is_tree ||
           (20 * edges.loops >= profiles_.rows() && !doubt_about(first_[0]));
  }

  bool shares_far_more(NodeColumns pair) const {
    const SharedLabels labels = profiles_.shared(pair);
    const double margin = pair[0] != first_[0] && has_time_name(first_[0]) ? 0 : kClearly;
    // Two further columns may hold the classes or the names of the first two.
    const auto is_lesser = [&](std::size_t column) {
      const bool may_name_rows =
          column == first_[0] && profiles_[column].labels == profiles_.rows();
      return doubt_about(column) || may_name_rows ||
             2 * profiles_.label_count(column) <= labels.either;
    };
    return are_partners(profiles_, pair) &&
           labels.share() > margin * profiles_.shared(first_).share() &&
           (pair[0] <= first_[1] || all_passed_over(pair, is_lesser));
  }

  // The two sides of a two-mode network share nothing, so this is all that tells them.
  bool settles_doubts(NodeColumns pair) const {
    const auto is_in_doubt = [&](std::size_t column) { return doubt_about(column).has_value(); };
    if (!all_passed_over(pair, is_in_doubt)) return false;
    const bool is_plain = is_plainly_data(first_[0]) || is_plainly_data(first_[1]);
    const auto could_be_a_side = [&](std::size_t column) {
      return !is_measure(column) && profiles_.label_count(column) > (is_plain ? 1 : kMostGrades);
    };
    // Row numbers share labels with any nodes that are numbered, but not nearly all as on a ring.
    const bool first_are_partners =
        kClearly * profiles_.shared(first_).share() >= 1
            ? !are_copies(profiles_, first_)
            : !profiles_[first_[0]].counts_rows && are_partners(profiles_, first_);
    return std::ranges::all_of(pair, could_be_a_side) && (is_plain || !first_are_partners);
  }

  bool is_plainly_data(std::size_t column) const {
    return doubt_about(column).value_or(Doubt()).is_plain;
  }

  template <typename Test>
  bool all_passed_over(NodeColumns pair, Test test) const {
    return std::ranges::all_of(first_, [&](std::size_t column) {
      return column == pair[0] || column == pair[1] || test(column);
    });
  }

  double merit(NodeColumns pair) const {
    const SharedLabels labels = profiles_.shared(pair);
    return labels.both * labels.share();
  }

  // Further right, "t" may be the target, and "day" a kind of node.
  bool has_time_name(std::size_t column) const {
    return is_time_name(names_[column]) && (column == first_[0] || is_data_name(names_[column]));
  }

  bool is_time(std::size_t column) const {
    const ColumnProfile& profile = profiles_[column];
    const bool ticks = profile.ascends && profile.has_steps && !profiles_[first_[1]].has_steps;
    return has_time_name(column) || profile.holds_times || ticks;
  }

  bool is_measure(std::size_t column) const {
    return is_time(column) || profiles_[column].may_hold_years ||
           profiles_[column].kind == Kind::kFractions;
  }

  ColumnProfiles& profiles_;
  const Row& names_;
  NodeColumns first_;
  EdgeSample first_edges_;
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
  if (are_copies(profiles, columns)) return false;
  const SharedLabels labels = profiles.shared(columns);
  if (a.is_dense || b.is_dense) return labels.both >= 6 && labels.share() >= 0.3;
  return labels.both >= (a.kind == Kind::kWords ? 1 : 3) && labels.share() >= 0.05;
}

NodeColumns find_node_columns(const Reading& reading, ColumnProfiles& profiles, const Row& names,
                              NodeColumns first, std::string_view where) {
  if (first[1] >= profiles.size()) return first;
  const NodeColumnRule rule(profiles, names, first);
  const bool two_mode = reading.choices().bipartite.value_or(false);
  const std::optional<NodeColumns> rival = rule.rival(two_mode);
  if (rival && !two_mode && rule.passes_over_sure_times(*rival)) return *rival;

  std::string reason;
  for (const std::size_t column : first) {
    const std::optional<Doubt> doubt = rule.doubt_about(column);
    const bool is_passed_over = rival && std::ranges::count(*rival, column) == 0;
    if (reason.empty() && doubt && (doubt->is_plain || is_passed_over))
      reason = fmt::format("column {} {}", column + 1, doubt->reason);
  }
  if (!rival && reason.empty()) return first;
  if (!rival) {
    reading.fail_at(where,
                    fmt::format("starts a table in which {}. If two columns hold nodes, pick "
                                "them with --columns. A table of nodes has none, nor has "
                                "Cytoscape's table of edges: export the network as SIF or "
                                "GraphML",
                                reason));
  }
  if (reason.empty()) reason = "two others share far more labels than the first two";
  reading.fail_at(where, fmt::format("starts a table whose node columns are in doubt: {}. Settle "
                                     "it with {} or {}",
                                     reason, columns_flag(*rival), columns_flag(first)));
}

}  // namespace qlp
