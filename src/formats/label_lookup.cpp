#include "formats/label_lookup.h"

#include "formats/text/byte_streams.h"
#include "formats/text/decoding.h"
#include "formats/text/rows.h"
#include "graph/structure/sides.h"

namespace qlp {

std::string read_list_text(const std::filesystem::path& path) {
  std::string text;
  InputFile(path).append_to(text, text.max_size());
  refuse_binary(std::string_view(text).substr(0, 4096), path.string());
  decode_text(text, "", path.string());
  return text;
}

LabelLookup::LabelLookup(const Labels& labels) : comment_marks_(kCommentMarks) {
  for (Node node = 0; node < labels.size(); ++node) {
    nodes_.emplace(labels[node], node);
    std::erase(comment_marks_, labels[node].front());
  }
}

std::optional<Node> LabelLookup::find_exactly(std::string_view label) const {
  const auto found = nodes_.find(label);
  return found == nodes_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Node> LabelLookup::find(std::string_view cell, int side) const {
  if (const std::optional<Node> node = find_exactly(cell)) return node;
  if (cell.starts_with('\'')) cell.remove_prefix(1);
  if (const std::optional<Node> node = find_exactly(cell)) return node;
  return find_exactly(std::string(kSidePrefixes[side]).append(cell));
}

}  // namespace qlp
