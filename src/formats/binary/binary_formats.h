#pragma once

#include "formats/containers/source.h"
#include "formats/reading.h"

/// The binary formats that the first rank reads whole. Each throws `InputError`.
namespace qlp {

ParsedNetwork parse_matlab(Source source);
ParsedNetwork parse_npy(Source source);
ParsedNetwork parse_npz(Source source);
ParsedNetwork parse_graph_tool(const Source& source);

/// A reading with no text, once the settings are found to suit `format`.
Reading start_binary_reading(const Source& source, const char* format);

}  // namespace qlp
