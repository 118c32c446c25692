#pragma once

#include <span>
#include <string>
#include <string_view>

namespace qlp {

/// The word in `known`, which is not empty, that the fewest edits turn `word` into.
std::string nearest_word(std::string_view word, std::span<const std::string> known);

/// "3.2 GB", "40 MB".
std::string format_bytes(double bytes);

/// "8.1 s", "12 min", "3.5 h".
std::string format_duration(double seconds);

}  // namespace qlp
