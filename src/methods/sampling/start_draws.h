#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/graph.h"
#include "support/math/random.h"

namespace qlp {

/// Draws start nodes for an estimate, independently and with a preference for hubs. Uniform draws
/// would miss the hubs, which carry most of a short walk's useful probability, and where most runs
/// that start at a neighbour begin. So the draws mix three distributions in about equal parts: the
/// uniform one, that of the starts at a neighbour, and that of the squared degrees.
class StartDraws {
 public:
  /// `neighbour_starts` is what `neighbour_start_weights` returns.
  StartDraws(std::span<const std::int32_t> degrees, std::span<const double> neighbour_starts,
             Digest key);

  /// The draws with these numbers. A node can come up more than once.
  std::vector<Node> draws(Range numbers) const;

  /// The mean over the draws of this weight times a value is an unbiased estimate of the value's
  /// mean over all nodes (Hansen and Hurwitz 1943).
  double weight(Node node) const { return mean_share_ / static_cast<double>(shares_[node]); }

 private:
  Digest key_;
  std::vector<std::uint64_t> shares_;
  double mean_share_ = 0;
  AliasTable table_;
};

}  // namespace qlp
