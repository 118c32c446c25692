#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "graph/labels.h"

/// What the readers of lists of nodes and of pairs share.
namespace qlp {

/// The decoded text of a file. Throws `InputError` if it cannot be read, or is not text.
std::string read_list_text(const std::filesystem::path& path);

/// Finds the nodes that the cells of a list name. The labels must outlive it.
class LabelLookup {
 public:
  explicit LabelLookup(const Labels& labels);

  /// The cell may start with the apostrophe that keeps a spreadsheet from changing it, and may lack
  /// the "left:" or "right:" of this side.
  std::optional<Node> find(std::string_view cell, int side) const;
  /// A mark that some label starts with does not start a comment.
  const std::string& comment_marks() const { return comment_marks_; }

 private:
  std::optional<Node> find_exactly(std::string_view label) const;

  std::unordered_map<std::string_view, Node> nodes_;
  std::string comment_marks_;
};

}  // namespace qlp
