#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace qlp {

/// The word in `known`, which is not empty, that the fewest edits turn `word` into.
std::string nearest_word(std::string_view word, std::span<const std::string> known);

/// The fields of `text`, each of which is followed by `terminator`; the last need not be. Unlike
/// `std::getline`, this does not mistake running out of memory for the end of the text.
std::vector<std::string> terminated_fields(std::string_view text, char terminator);

/// "3.2 GB", "40 MB".
std::string format_bytes(double bytes);

/// "8.1 s", "12 min", "3.5 h".
std::string format_duration(double seconds);

}  // namespace qlp
