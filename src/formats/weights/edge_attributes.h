#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/reading.h"

namespace qlp {

/// Picks the weights from the named attributes of edges, as in GraphML. Which attribute holds a
/// format's own weights is known only at the end, so the values of every candidate are kept until
/// then. Unless the user asked for weights, nothing is kept.
///
/// Edges count from 0, in the order in which they are added to the `Reading`. A `line` counts from
/// 1 in `Reading::text()`, and is 0 if the format has no lines.
class EdgeAttributes {
 public:
  explicit EdgeAttributes(Reading& reading);

  /// Says that edges may have this attribute. Returns whether it may hold the weights.
  bool declare(std::string_view name) { return find(name) != nullptr; }
  /// The value for the edges that `set` gives none.
  void set_default(std::string_view name, std::string_view value);

  void add_edge(std::int64_t line);
  /// Gives the latest edge a value. Of several values, the largest counts.
  void set(std::string_view name, std::string_view value, std::int64_t line) {
    if (!lines_.empty()) set(lines_.size() - 1, name, value, line);
  }
  void set(std::size_t edge, std::string_view name, std::string_view value, std::int64_t line);
  /// The line of a part of `Reading::text()`. The parts must be asked for in their order.
  std::int64_t line_of(std::string_view where);

  /// Hands the weights to the `Reading`. Throws `InputError` at the first that is bad or missing.
  void add_weights() const;

 private:
  struct Fault {
    std::size_t edge = 0;
    std::int64_t line = 0;
    std::string problem;
  };
  struct Candidate {
    std::string_view name;
    bool is_declared = false;
    /// Negative for an edge without a value.
    std::vector<double> values;
    std::optional<std::string> fallback;
    std::optional<Fault> first_fault;
  };

  Candidate* find(std::string_view name);
  [[noreturn]] void refuse(const Candidate& candidate, const Fault& fault) const;

  Reading& reading_;
  std::vector<Candidate> candidates_;
  /// Some of the other attributes, for a message.
  std::set<std::string, std::less<>> other_names_;
  std::vector<std::int64_t> lines_;
  /// The end of the text whose lines have been counted, and the line that it lies in.
  const char* counted_to_;
  std::int64_t counted_line_ = 1;
};

/// Fails because no attribute holds the weights, and lists the `names` that there are.
[[noreturn]] void ask_for_weight_attribute(const Reading& reading,
                                           const std::set<std::string, std::less<>>& names);

}  // namespace qlp
