#pragma once

#include <string_view>
#include <vector>

#include "formats/table/column_profiles.h"

namespace qlp {

/// The node columns of an edge list, where neither the user nor known names give them.
///
/// They are the first two columns of `open`, after any that surely hold times. If there is reason
/// to doubt those two, this fails and asks for `--columns`. It only warns where the two also show
/// the marks of an edge list.
NodeColumns find_node_columns(Reading& reading, ColumnProfiles& profiles, const TableLayout& layout,
                              const std::vector<std::size_t>& open);

/// Likewise fails or warns where known names picked `layout.columns`, but may mean something else.
void question_known_names(Reading& reading, ColumnProfiles& profiles, const TableLayout& layout);

/// Fails with a list of the columns. `reason` completes "the node columns are in doubt, since".
[[noreturn]] void ask_for_columns(const Reading& reading, const ColumnProfiles& profiles,
                                  const TableLayout& layout, std::string_view reason);

}  // namespace qlp
