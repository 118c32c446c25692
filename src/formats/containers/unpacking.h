#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "formats/containers/archive.h"
#include "formats/reading.h"

namespace qlp {

/// Takes off the layers of compression and archiving, and reads what is inside.
ParsedNetwork parse_source(Source source);

/// Each reads the network in a zip archive of its layout.
ParsedNetwork parse_workbook(Source source);
ParsedNetwork parse_netzschleuder(Source source, const std::string& folder);

/// Puts `note` first: the outer layer is told before the inner.
ParsedNetwork with_note(std::string note, ParsedNetwork parsed);

/// Removes the setting and returns its value, or nothing.
std::string take_setting(ReadSettings& settings, const std::string& key);

}  // namespace qlp
