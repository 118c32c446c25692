#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// How files spell the weights of edges.
namespace qlp {

/// The names of the attribute that holds a format's own weights, in order of preference.
constexpr std::array<std::string_view, 3> kWeightNames{"weight", "Weight", "value"};
bool is_weight_name(std::string_view name);

/// What is wrong with a weight, in words that follow "has", such as "the weight -1, which is
/// negative". It is empty for a positive finite number, and for 0, which stands for no edge.
std::string weight_fault(double value);

struct ParsedWeight {
  double value = 0;
  /// As from `weight_fault`.
  std::string fault;
};
ParsedWeight parse_weight(std::string_view text);

constexpr std::string_view kPlainWeightsAdvice =
    "Write the weights as plain numbers, with a decimal point and no grouping";

/// Watches the weights of one file for a comma or a point that may group thousands.
class DecimalMarks {
 public:
  /// `number` is a weight without a fault, and `where` is its line.
  void see(std::string_view number, std::string_view where);
  /// The first line whose weight could be read in two ways. In a file with a sure decimal comma, as
  /// in 0,5, that is a weight such as 1.234. In any other file it is a weight such as 1,234.
  std::optional<std::string_view> doubtful_line() const {
    return has_decimal_comma_ ? doubtful_point_ : doubtful_comma_;
  }

 private:
  bool has_decimal_comma_ = false;
  std::optional<std::string_view> doubtful_comma_;
  std::optional<std::string_view> doubtful_point_;
};

struct NamedValue {
  std::string_view name;
  std::string_view value;
};

/// The entries of the dictionary that `text` starts with, as in NetworkX's "{'weight': 2}"; or else
/// of a list such as MITAB's "author-score:high|intact-miscore:0.56".
std::vector<NamedValue> named_values(std::string_view text);

}  // namespace qlp
