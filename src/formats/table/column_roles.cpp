#include "formats/table/column_roles.h"

#include <string_view>
#include <tuple>
#include <utility>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

// `ColumnRole::doubt` and `is_plainly_data`.
std::pair<std::string, bool> doubt_about(ColumnProfiles& profiles, std::size_t column,
                                         std::string_view name, NodeColumns first,
                                         bool is_measure) {
  using Kind = ColumnProfile::Kind;
  const ColumnProfile& profile = profiles[column];
  const std::size_t rows = profiles.rows();
  const bool leads = column == first[0];
  const bool is_second = column == first[1];
  if (is_data_name(name)) return {"is called " + excerpt(name), true};
  if (profiles.size() < first[0] + 3) return {};
  if (is_second && are_one_to_one(profiles, first))
    return {"is another name for the column before it", true};
  if (is_node_word(name) && !is_index_name(name)) return {};
  if (profile.kind == Kind::kSymbols) return {"holds only symbols", true};
  if (is_measure) {
    const bool starts_a_log =
        profile.kind == Kind::kDates ||
        (profile.holds_times && profile.ascends && profiles[first[1]].kind == Kind::kWords);
    return {"may hold times or amounts", leads && starts_a_log};
  }
  const bool may_be_ids =
      profile.ascends || is_index_name(name) || plain_name(name).ends_with("id");
  if (profile.counts_rows || (leads && profile.labels == rows && may_be_ids))
    return {"numbers the rows, it seems", is_index_name(name)};

  // The rest make the first two columns give their edges again and again, unless triples are few.
  const std::size_t repeats = profiles.as_edges(first).repeats;
  const bool has_repeats = 10 * repeats >= rows;
  if (profile.labels * profile.labels <= rows &&
      (has_repeats || (is_second && profile.kind == Kind::kWords)))
    return {"has few values, as layers and relations do", false};
  if (is_second && has_repeats && rows - repeats == profiles[first[0]].labels)
    return {"only describes the column before it", false};
  return {};
}

}  // namespace

std::vector<ColumnRole> column_roles(ColumnProfiles& profiles, const Row& names,
                                     NodeColumns first) {
  std::vector<ColumnRole> roles(profiles.size());
  for (std::size_t column = first[0]; column < roles.size(); ++column) {
    const ColumnProfile& profile = profiles[column];
    const std::string_view name = names[column];
    ColumnRole& role = roles[column];
    // Further right, "t" may be the target, and "day" a kind of node.
    role.has_time_name = is_time_name(name) && (column == first[0] || is_data_name(name));
    const bool ticks = profile.ascends && profile.has_steps && !profiles[first[1]].has_steps;
    role.is_time = role.has_time_name || profile.holds_times || ticks;
    role.is_measure =
        role.is_time || profile.may_hold_years || profile.kind == ColumnProfile::Kind::kFractions;
    std::tie(role.doubt, role.is_plainly_data) =
        doubt_about(profiles, column, name, first, role.is_measure);
  }
  return roles;
}

}  // namespace qlp
