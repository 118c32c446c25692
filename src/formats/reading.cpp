#include "formats/reading.h"

#include <algorithm>
#include <unordered_set>

#include "formats/label_checks.h"
#include "formats/simple_edges.h"
#include "graph/graph.h"

namespace qlp {

std::string_view label_fault(std::string_view label) {
  if (label.empty()) return "is empty";
  if (label.size() > kLongestLabel) return "is longer than 10,000 bytes";
  const auto is_control = [](unsigned char c) { return c < ' ' && c != '\t'; };
  if (std::ranges::any_of(label, is_control)) return "has a line break or a control character";
  // XML cannot hold these two.
  if (label.find("\ufffe") != label.npos || label.find("\uffff") != label.npos)
    return "has a noncharacter";
  return {};
}

std::string labels_fault(std::span<const std::string> labels) {
  std::unordered_set<std::string_view> seen(labels.size());
  for (const std::string& label : labels) {
    const std::string_view fault =
        seen.insert(trimmed(label)).second ? label_fault(trimmed(label)) : "is used twice";
    if (!fault.empty()) return fmt::format("{} {}", excerpt(label), fault);
  }
  return {};
}

Reading::Reading(std::string file_name, std::string text, ReadChoices choices, Budget& budget)
    : file_name_(std::move(file_name)),
      text_(std::move(text)),
      choices_(std::move(choices)),
      budget_(budget) {
  std::string_view rest = text_;
  for (std::int64_t line = 0; line < choices_.skip && !rest.empty(); ++line) take_line(rest);
  start_ = text_.size() - rest.size();
}

Node Reading::node_on_side(int side, std::string_view label, std::string_view where) {
  return node(std::string(kSidePrefixes[side]).append(label), where);
}

std::vector<Node> Reading::nodes(std::span<const std::string> labels) {
  std::vector<Node> numbers(labels.size());
  for (std::size_t i = 0; i < labels.size(); ++i) numbers[i] = table_.number_of(trimmed(labels[i]));
  return numbers;
}

std::vector<Node> Reading::numbered_nodes(std::int64_t count, std::optional<int> side,
                                          std::uint32_t first) {
  std::vector<Node> numbers(count);
  for (std::uint32_t i = 0; i < count; ++i)
    numbers[i] =
        side ? node_on_side(*side, std::to_string(first + i), text()) : table_.number_of(first + i);
  return numbers;
}

void Reading::check_declared_nodes(std::int64_t count, std::string_view where) const {
  const std::int64_t most = std::min<std::int64_t>(kMaxNodes, kSpareNodes + text_.size());
  if (count > most) expected(fmt::format("at most {} nodes in a file of this size", most), where);
  budget_.spend(count, cost::kNumberedNode);
}

void Reading::accept_label(std::string_view label, std::string_view where) const {
  budget_.spend(cost::kItem + 2 * label.size());
  if (const std::string_view fault = label_fault(label); !fault.empty())
    fail_at(where, "has a label that {}. Mend it in the file", fault);
}

std::int64_t Reading::line_of(std::string_view where) const {
  return line_number(text_, where.data() - text_.data());
}

void Reading::expected(std::string_view what, std::string_view where,
                       std::string_view advice) const {
  throw InputError("{}:{}: expected {}, found {}{}{}", file_name_, line_of(where), what,
                   excerpt(where), advice.empty() ? "" : ". ", advice);
}

void Reading::fail_in_line(std::int64_t line, std::string_view problem) const {
  throw InputError("{}:{}: {}", file_name_, line_of(text()) + line - 1, problem);
}

void Reading::use_own_weights(std::string_view source) {
  if (!wants_weights()) return;
  if (!choices_.weight_name.empty()) {
    fail("this {} file has no column or attribute {}. For weights from {}, use --weights true",
         report_.format, excerpt(choices_.weight_name), source);
  }
  report_.weight_source = source;
}

double Reading::weight_in(std::string_view cell, std::string_view where,
                          const std::function<std::string()>& advise) {
  const ParsedWeight weight = parse_weight(cell);
  if (!weight.fault.empty()) {
    const std::string advice = advise ? advise() : "";
    fail_at(where, "has {}{}{}", weight.fault, advice.empty() ? "" : ". ", advice);
  }
  decimal_marks_.see(cell, where);
  return weight.value;
}

void Reading::refuse_weights(std::string_view reason) const {
  fail("there are no weights to read, since {}. Leave out --weights", reason);
}

void Reading::check_weights() const {
  if (report_.weight_source.empty() || weights_.size() != edges_.size())
    refuse_weights(fmt::format("the format {} has none", report_.format));
  if (const std::optional<std::string_view> line = decimal_marks_.doubtful_line()) {
    fail_at(*line,
            "has a weight whose comma or point could group thousands or start a fraction. {}",
            kPlainWeightsAdvice);
  }
}

void Reading::keep_timed_rows(ParsedNetwork& parsed) const {
  parsed.times_are_dates = times_are_dates_;
  for (std::size_t row = 0; row < times_.size(); ++row) {
    const auto [first, second] = edges_[row];
    if (!weights_.empty() && weights_[row] == 0) {
      for (const Node end : {first, second}) parsed.rows.push_back({{end, end}, times_[row]});
    } else {
      parsed.rows.push_back({edges_[row], times_[row]});
    }
    if (!weights_.empty())
      parsed.row_weights.resize(parsed.rows.size(), weights_[row] == 0 ? 1 : weights_[row]);
  }
}

void Reading::merge_numbers(Labels& labels) {
  const std::vector<std::string> plain = equal_numbers_as_one(labels);
  if (plain.empty()) return;
  LabelTable table;
  std::vector<Node> numbers(plain.size());
  for (std::size_t i = 0; i < plain.size(); ++i) numbers[i] = table.number_of(plain[i]);
  for (Edge& edge : edges_) edge = {numbers[edge.first], numbers[edge.second]};
  Node example = 0;
  while (labels[example] == plain[example]) ++example;
  note("all labels are whole numbers, so {} is read as {}", excerpt(labels[example]),
       excerpt(plain[example]));
  labels = std::move(table).finish(edges_);
}

ParsedNetwork Reading::finish() && {
  if (wants_weights()) check_weights();
  std::string().swap(text_);
  const std::size_t rows = edges_.size();
  edges_.insert(edges_.end(), second_side_.begin(), second_side_.end());
  ParsedNetwork parsed{std::move(table_).finish(edges_)};
  if (parsed.labels.size() == 0) fail("the network has no nodes");
  if (merges_numbers_) merge_numbers(parsed.labels);
  for (const std::string& remark : remarks_on_labels(parsed.labels)) note("{}", remark);

  if (!second_side_.empty()) parsed.sides.resize(parsed.labels.size());
  for (const Edge loop : std::span(edges_).subspan(rows)) parsed.sides[loop.first] = 1;
  edges_.resize(rows);
  keep_timed_rows(parsed);
  if (wants_weights()) {
    report_.weights_ignored = false;
    const auto is_zero = [&](std::size_t e) { return weights_[e] == 0; };
    if (const std::int64_t zeros = erase_edges(edges_, weights_, is_zero))
      note("{} of 0 read as no edge", counted(zeros, "weight"));
  }
  if (choices_.lists_rows) parsed.listed_rows = edges_;
  simplify_edges(edges_, weights_, parsed.labels.size(), report_);
  parsed.edges = std::move(edges_);
  parsed.weights = std::move(weights_);
  parsed.report = std::move(report_);
  return parsed;
}

std::int64_t ParsedNetwork::keep_nodes(const std::vector<bool>& kept) {
  Renumbering left = renumber(labels, kept);
  labels = std::move(left.labels);
  const auto keep_among = [&](std::vector<Edge>& pairs, std::vector<double>& values) {
    for (Edge& pair : pairs) pair = {left.places[pair.first], left.places[pair.second]};
    return erase_edges(pairs, values, [&](std::size_t e) {
      return pairs[e].first == kDropped || pairs[e].second == kDropped;
    });
  };
  const std::int64_t dropped = keep_among(edges, weights);
  std::vector<double> no_weights;
  keep_among(listed_rows, no_weights);
  // The nodes that are left may have changed their order.
  ReadReport nothing_more;
  simplify_edges(edges, weights, labels.size(), nothing_more);
  const Sides before = std::exchange(sides, Sides(sides.empty() ? 0 : labels.size()));
  for (std::size_t node = 0; node < before.size(); ++node) {
    if (kept[node]) sides[left.places[node]] = before[node];
  }
  return dropped;
}

}  // namespace qlp
