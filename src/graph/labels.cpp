#include "graph/labels.h"

namespace qlp {

Labels Labels::numbered(Node count) {
  Labels labels;
  for (Node node = 0; node < count; ++node) labels.push_back(std::to_string(node));
  return labels;
}

std::optional<Node> Labels::find(std::string_view label) const {
  for (Node node = 0; node < size(); ++node) {
    if ((*this)[node] == label) return node;
  }
  return std::nullopt;
}

Digest Labels::digest() const {
  return digest_of(digest_bytes(text_), offsets_);
}

}  // namespace qlp
