#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/containers/archive.h"

namespace qlp {

/// The message for a file that holds several `things`, or none by the name `wanted`. It lists
/// `names`, which is not empty, and shows how to choose the first.
std::string ask_for_member(std::string_view things, std::span<const std::string> names,
                           std::string_view wanted);

/// `word` as a shell needs it.
std::string as_argument(std::string_view word);

/// The members that may be networks, the likeliest first: not READMEs, pictures and the like.
std::vector<std::string> possible_networks(std::vector<ArchiveMember> members);

/// The only one of those, or the one that the layout of a known collection points to.
std::optional<std::string> evident_network(std::span<const std::string> names);

}  // namespace qlp
