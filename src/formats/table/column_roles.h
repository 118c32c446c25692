#pragma once

#include <string>
#include <vector>

#include "formats/table/column_profiles.h"

namespace qlp {

/// What a column may be other than nodes, by its name and by what it holds.
struct ColumnRole {
  bool has_time_name = false;
  /// By that name, or as dates, seconds since 1970 or the ticks of a clock.
  bool is_time = false;
  /// A time, years or fractions.
  bool is_measure = false;
  /// Completes "column 1 ...". Empty where nothing speaks against nodes.
  std::string doubt;
  /// Whether that is enough to stop for, even if no other two columns look like nodes.
  bool is_plainly_data = false;

  bool is_in_doubt() const { return !doubt.empty(); }
};

/// One for each profile. `names` may be empty, and `first` are the nodes by default.
std::vector<ColumnRole> column_roles(ColumnProfiles& profiles, const Row& names, NodeColumns first);

}  // namespace qlp
