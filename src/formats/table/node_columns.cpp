#include "formats/table/node_columns.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "formats/table/column_names.h"
#include "formats/table/column_roles.h"

namespace qlp {
namespace {

using Kind = ColumnProfile::Kind;

constexpr double kClearly = 1.5;
// A column with no more values than this is taken for ratings or classes.
constexpr int kMostGrades = 5;

class NodeColumnRule {
 public:
  NodeColumnRule(ColumnProfiles& profiles, const Row& names, NodeColumns first)
      : profiles_(profiles),
        names_(names),
        first_(first),
        first_edges_(profiles.as_edges(first)),
        roles_(column_roles(profiles, names, first)) {}

  const ColumnRole& role_of(std::size_t column) const { return roles_[column]; }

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
             return roles_[column].has_time_name || profiles_[column].kind == Kind::kDates ||
                    (roles_[column].is_time && profiles_[column].ascends &&
                     names_[column].empty() && are_contacts);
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
    // Two kinds of node may be unlike, around a name or a relation.
    const bool may_differ =
        are_one_to_one(profiles_, first_) ||
        (pair[0] == first_[0] && !roles_[pair[0]].is_in_doubt() && b.kind == Kind::kWords);
    if ((a.kind != b.kind && !may_differ) || has_row_numbers || are_one_to_one(profiles_, pair) ||
        (b.ascends && !leading.ascends) || are_copies(profiles_, pair))
      return false;
    return std::ranges::none_of(pair, [&](std::size_t column) {
      return profiles_[column].kind == Kind::kEmpty || is_amount_name(names_[column]) ||
             roles_[column].is_plainly_data;
    });
  }

  // Weights share small numbers with nodes by chance. But chance also makes loops and repeats,
  // which a list of each edge once has none of.
  bool may_take_a_weight(NodeColumns pair) const {
    const ColumnProfile& kept = profiles_[pair[0]];
    if (kept.kind != Kind::kWholeNumbers || roles_[first_[0]].is_time) return false;
    const bool header_objects = is_node_word(names_[first_[0]]) &&
                                !roles_[first_[0]].is_in_doubt() &&
                                !roles_[first_[1]].is_in_doubt();
    if (header_objects && (kept.is_dense || pair[0] != first_[0])) return true;
    if (!kept.is_dense || first_edges_.repeats > 0) return false;
    const EdgeSample edges = profiles_.as_edges(pair);
    if (edges.loops + edges.repeats == 0)
      return first_edges_.repeats_by_chance >= std::max(2.0, edges.repeats_by_chance);
    return first_edges_.repeats_by_chance >= 2 || first_edges_.is_tree ||
           (20 * edges.loops >= profiles_.rows() && !roles_[first_[0]].is_in_doubt());
  }

  bool shares_far_more(NodeColumns pair) const {
    const SharedLabels labels = profiles_.shared(pair);
    const double margin = pair[0] != first_[0] && roles_[first_[0]].has_time_name ? 0 : kClearly;
    // Two further columns may hold the classes or the names of the first two.
    const auto is_lesser = [&](std::size_t column) {
      const bool may_name_rows =
          column == first_[0] && profiles_[column].labels == profiles_.rows();
      return roles_[column].is_in_doubt() || may_name_rows ||
             2 * profiles_.label_count(column) <= labels.either;
    };
    return are_partners(profiles_, pair) &&
           labels.share() > margin * profiles_.shared(first_).share() &&
           (pair[0] <= first_[1] || all_passed_over(pair, is_lesser));
  }

  // The two sides of a two-mode network share nothing, so this is all that tells them.
  bool settles_doubts(NodeColumns pair) const {
    const auto is_in_doubt = [&](std::size_t column) { return roles_[column].is_in_doubt(); };
    if (!all_passed_over(pair, is_in_doubt)) return false;
    const bool is_plain = roles_[first_[0]].is_plainly_data || roles_[first_[1]].is_plainly_data;
    const auto could_be_a_side = [&](std::size_t column) {
      return !roles_[column].is_measure &&
             profiles_.label_count(column) > (is_plain ? 1 : kMostGrades);
    };
    // Row numbers share labels with any nodes that are numbered. On a ring, neither end repeats.
    const bool first_are_partners =
        profiles_[first_[0]].counts_rows
            ? profiles_[first_[1]].labels == profiles_.rows() && !are_copies(profiles_, first_) &&
                  kClearly * profiles_.shared(first_).share() >= 1
            : are_partners(profiles_, first_) || kClearly * profiles_.shared(first_).share() >= 1;
    return std::ranges::all_of(pair, could_be_a_side) && (is_plain || !first_are_partners);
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

  ColumnProfiles& profiles_;
  const Row& names_;
  NodeColumns first_;
  EdgeSample first_edges_;
  std::vector<ColumnRole> roles_;
};

std::string columns_flag(NodeColumns columns) {
  return fmt::format("--columns {},{}", columns[0] + 1, columns[1] + 1);
}

}  // namespace

NodeColumns find_node_columns(const Reading& reading, ColumnProfiles& profiles, const Row& names,
                              NodeColumns first, std::string_view where) {
  if (first[1] >= profiles.size()) return first;
  const NodeColumnRule rule(profiles, names, first);
  const bool two_mode = reading.choices().bipartite.value_or(false);
  const std::optional<NodeColumns> rival = rule.rival(two_mode);
  if (rival && !two_mode && rule.passes_over_sure_times(*rival)) return *rival;

  std::string reason;
  for (const std::size_t column : first) {
    const ColumnRole& role = rule.role_of(column);
    const bool is_passed_over = rival && std::ranges::count(*rival, column) == 0;
    if (reason.empty() && role.is_in_doubt() && (role.is_plainly_data || is_passed_over))
      reason = fmt::format("column {} {}", column + 1, role.doubt);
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
