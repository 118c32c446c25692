#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/reading.h"

/// XML as a stream of events, through libxml2. Names come without their namespace prefix.
namespace qlp {

/// The open elements, from the root inwards.
using XmlPath = std::span<const std::string_view>;

struct XmlTag {
  const Reading& reading;
  XmlPath path;
  /// In `reading.text()`, from 1.
  std::int64_t line = 0;
  std::vector<std::pair<std::string_view, std::string_view>> attributes;

  std::string_view name() const { return path.back(); }
  std::string_view parent() const { return path.size() > 1 ? path[path.size() - 2] : ""; }
  std::optional<std::string_view> find(std::string_view attribute) const;
  /// Empty if there is none.
  std::string_view operator[](std::string_view attribute) const {
    return find(attribute).value_or("");
  }
  /// Fails if there is none.
  std::string_view required(std::string_view attribute) const;
  /// Throws `InputError`: "FILE:LINE: <name> problem".
  [[noreturn]] void fail(std::string_view problem) const;
};

/// Each may be empty, and may throw. An element's text may come in pieces.
struct XmlHandlers {
  std::function<void(const XmlTag&)> open;
  std::function<void(XmlPath, std::string_view)> text;
  std::function<void(XmlPath)> close;
};

/// Fetches nothing and refuses entities. A build without libxml2 refuses `format` by name.
void parse_xml(const Reading& reading, std::string_view format, const XmlHandlers& handlers);

/// The name of the first element in text that starts as XML does, or nothing.
std::string_view xml_root(std::string_view head);

}  // namespace qlp
