#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/budget.h"
#include "formats/read_choices.h"
#include "formats/text/label_table.h"
#include "formats/text/rows.h"
#include "formats/text/scanning.h"
#include "formats/weights/values.h"
#include "support/error.h"

namespace qlp {

constexpr std::size_t kLongestLabel = 10'000;
constexpr std::size_t kLongestLine = 16 << 20;
/// A header may declare this many nodes beyond one for each byte of its file.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
constexpr std::int64_t kSpareNodes = 1'000;
#else
constexpr std::int64_t kSpareNodes = 10'000'000;
#endif

/// What is wrong with a trimmed label, such as "is empty". Empty if the label is fine.
std::string_view label_fault(std::string_view label);
/// The same for the labels of different nodes, which must also differ. Quotes the faulty label.
std::string labels_fault(std::span<const std::string> labels);

struct TimedEdge {
  Edge edge;
  double time = 0;
};

/// A simple graph as plain data, with each edge once, all in canonical order.
struct ParsedNetwork {
  Labels labels;
  std::vector<Edge> edges;
  /// One for each edge, as the file gave it. Empty unless the user asked for weights.
  std::vector<double> weights;
  ReadReport report;
  /// Empty unless the file declares two sides in some other way than by its labels.
  Sides sides;
  /// Where there is a time column: every row, with loops and repeats, and any weights of the
  /// rows. A row of weight 0 only names its nodes, so it has become a loop at each.
  std::vector<TimedEdge> rows;
  std::vector<double> row_weights;
  bool times_are_dates = false;
  /// As in `NetworkFile`.
  std::vector<Edge> listed_rows;

  /// Drops the nodes that are not `kept`, with their edges. Returns the number of dropped edges.
  std::int64_t keep_nodes(const std::vector<bool>& kept);
};

/// A text file that is being read. A format's reader takes the text and the options from it, and
/// adds nodes, edges and notes. An argument `where` is a part of `text()`, and a message about it
/// names its line.
class Reading {
 public:
  /// `text` has been through `decode_text`.
  Reading(std::string file_name, std::string text, ReadChoices choices, Budget& budget);

  /// Without the lines that the user asked to skip.
  std::string_view text() const { return std::string_view(text_).substr(start_); }
  /// The text from the start of `where` to the end of the file.
  std::string_view text_from(std::string_view where) const {
    return {where.data(), text_.data() + text_.size()};
  }
  const ReadChoices& choices() const { return choices_; }
  std::string_view comment_marks() const {
    return choices_.comments ? *choices_.comments : kCommentMarks;
  }
  ReadReport& report() { return report_; }
  /// Nodes and edges are charged as they are added. A reader charges for whatever else it keeps.
  Budget& budget() const { return budget_; }

  /// Adds the node if it is new. Returns a provisional number, which is good for `add_edge`.
  Node node(std::string_view label, std::string_view where) {
    const Node known = table_.hashed_count();
    const Node number = table_.number_of(label);
    if (table_.hashed_count() != known) accept_label(label, where);
    return number;
  }
  /// Speeds up `node` if called a few rows earlier, once the labels no longer fit in cache.
  void prefetch(std::string_view label) {
    if (table_.hashed_count() > 1 << 14) table_.prefetch(label);
  }
  /// Like `node`, with "left:" or "right:" before the label, for `side` 0 or 1.
  Node node_on_side(int side, std::string_view label, std::string_view where);
  /// Adds nodes with these labels, which must have no `labels_fault`.
  std::vector<Node> nodes(std::span<const std::string> labels);
  /// Adds nodes labelled from `first` up, and as in `node_on_side` if a `side` is given.
  std::vector<Node> numbered_nodes(std::int64_t count, std::optional<int> side = {},
                                   std::uint32_t first = 1);
  /// Fails on a node count that is beyond the limits, before anything is allocated for it.
  /// Otherwise charges for `count` numbered nodes.
  void check_declared_nodes(std::int64_t count, std::string_view where) const;

  void reserve_edges(std::size_t count) {
    edges_.reserve(count);
    if (wants_weights()) weights_.reserve(count);
  }
  void add_edge(Node first, Node second) {
    budget_.spend(cost::kEdge);
    edges_.push_back({first, second});
  }
  /// Gives the latest edge its time. Either every edge has a time, or no edge has.
  void add_time(double time, bool is_date) {
    budget_.spend(2, cost::kNumber);
    times_.push_back(time);
    times_are_dates_ = is_date;
  }

  /// Whether the user asked for weights. A reader must then set `ReadReport::weight_source` and add
  /// a weight for each edge, in order, or `finish` fails. Edges of weight 0 are dropped.
  bool wants_weights() const { return choices_.weights == true; }
  /// For a format whose edges have one value without a name: sets the source of any weights.
  void use_own_weights(std::string_view source);
  /// `weight` must have no `weight_fault`.
  void add_weight(double weight) {
    budget_.spend(cost::kNumber);
    weights_.push_back(weight);
  }
  /// Parses a weight. If it is bad or missing, this fails with the line and what `advise` returns.
  double weight_in(std::string_view cell, std::string_view where,
                   const std::function<std::string()>& advise = {});
  /// Adds the weight in `cell` if the user asked for weights.
  void read_weight(std::string_view cell, std::string_view where) {
    if (wants_weights()) add_weight(weight_in(cell, where));
  }
  /// Throws `InputError`: "FILE: there are no weights to read, since REASON".
  [[noreturn]] void refuse_weights(std::string_view reason) const;

  /// Tells `finish` to read 7 and 7.0 as one node, if all labels are whole numbers.
  void merge_equal_numbers() { merges_numbers_ = true; }
  /// Declares a two-mode network. The nodes that are never passed here are its first side.
  void put_on_second_side(Node node) { second_side_.push_back({node, node}); }

  template <typename... Args>
  void note(fmt::format_string<Args...> phrase, Args&&... args) {
    report_.notes.push_back(fmt::format(phrase, std::forward<Args>(args)...));
  }
  /// Adds to `ReadReport::warnings`.
  template <typename... Args>
  void warn(fmt::format_string<Args...> doubt, Args&&... args) {
    report_.warnings.push_back(fmt::format(doubt, std::forward<Args>(args)...));
  }
  std::int64_t line_of(std::string_view where) const;
  /// Throws `InputError`: "FILE:LINE: expected ..., found TEXT. Advice".
  [[noreturn]] void expected(std::string_view what, std::string_view where,
                             std::string_view advice = "") const;
  /// Throws `InputError`: "FILE:LINE: TEXT problem".
  template <typename... Args>
  [[noreturn]] void fail_at(std::string_view where, fmt::format_string<Args...> problem,
                            Args&&... args) const {
    throw InputError("{}:{}: {} {}", file_name_, line_of(where), excerpt(where),
                     fmt::format(problem, std::forward<Args>(args)...));
  }
  /// Throws `InputError`: "FILE:LINE: problem". `line` counts from 1 in `text()`.
  [[noreturn]] void fail_in_line(std::int64_t line, std::string_view problem) const;
  /// Throws `InputError`: "FILE: problem".
  template <typename... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> problem, Args&&... args) const {
    throw InputError("{}: {}", file_name_, fmt::format(problem, std::forward<Args>(args)...));
  }

  /// Drops loops and repeats, and puts the rest in canonical order.
  ParsedNetwork finish() &&;

 private:
  void accept_label(std::string_view label, std::string_view where) const;
  void merge_numbers(Labels& labels);
  void check_weights() const;
  void keep_timed_rows(ParsedNetwork& parsed) const;

  std::string file_name_;
  std::string text_;
  std::size_t start_ = 0;
  ReadChoices choices_;
  Budget& budget_;
  ReadReport report_;
  LabelTable table_;
  std::vector<Edge> edges_;
  std::vector<double> weights_;
  DecimalMarks decimal_marks_;
  std::vector<double> times_;
  bool times_are_dates_ = false;
  bool merges_numbers_ = false;
  // Each node of the second side is kept as a loop, so that it is renumbered with the edges.
  std::vector<Edge> second_side_;
};

}  // namespace qlp
