#pragma once

#include <string_view>

#include "formats/table/column_profiles.h"

/// Which two columns of a table are its nodes, where neither the user nor known names say.
///
/// The first two columns are the nodes, unless two others that look alike are more like nodes:
/// they share far more labels, or they pass over only columns that resemble times, row numbers,
/// layers or the names of their neighbour. If what is passed over is surely a time, those two are
/// taken. Any other case is a doubt, and the error names the `--columns` to give.
namespace qlp {

/// `names` are the header's, one for each column, and may be empty. `first` are the first two
/// columns that hold anything but row names. An error quotes the line `where`.
NodeColumns find_node_columns(const Reading& reading, ColumnProfiles& profiles, const Row& names,
                              NodeColumns first, std::string_view where);

}  // namespace qlp
