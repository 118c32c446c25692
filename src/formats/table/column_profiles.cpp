#include "formats/table/column_profiles.h"

#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <numeric>
#include <optional>
#include <regex>
#include <set>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"
#include "formats/text/times.h"
#include "support/sorted.h"

namespace qlp {
namespace {

constexpr std::size_t kMostProfiled = 8;
constexpr std::size_t kSketchSize = 1024;

// From 1980 to 2100, in seconds or milliseconds.
bool is_unix_time(double value) {
  return (3e8 < value && value < 4.2e9) || (3e11 < value && value < 4.2e12);
}

// In any order of day, month and year, since only its being a date matters. A time may follow.
bool resembles_date(std::string_view cell) {
  static const std::regex date(
      R"((\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4}|\d\d?/\d\d?/\d\d|\d\d?-[A-Za-z]{3}-\d{2,4})([ T]\d\d?:.*)?)");
  return cell.size() <= 40 && std::regex_match(cell.begin(), cell.end(), date);
}

ColumnProfile profile_of_numbers(std::span<const double> values, std::size_t rows) {
  const auto is_whole = [](double value) { return value == std::floor(value) && value < 0x1p61; };
  ColumnProfile profile{.ascends = std::ranges::is_sorted(values)};
  profile.kind = std::ranges::all_of(values, [&](double v) { return is_whole(std::abs(v)); })
                     ? ColumnProfile::Kind::kWholeNumbers
                     : ColumnProfile::Kind::kFractions;
  profile.holds_times = std::ranges::all_of(values, is_unix_time);
  profile.may_hold_years = std::ranges::all_of(
      values, [](double v) { return (1900 < v && v < 2100) || (1900e4 < v && v < 2100e4); });
  if (profile.kind == ColumnProfile::Kind::kFractions) return profile;

  std::vector<double> distinct(values.begin(), values.end());
  sort_distinct(distinct);
  const double span = distinct.back() - distinct.front();
  std::int64_t step = 0;
  for (const double value : distinct)
    step = std::gcd(step, static_cast<std::int64_t>(value - distinct.front()));
  profile.has_steps = distinct.size() >= 4 && step >= 5;
  profile.is_dense = span < 10.0 * distinct.size();
  profile.counts_rows = profile.ascends && distinct.size() == rows && span + 1 == rows &&
                        (distinct[0] == 0 || distinct[0] == 1);
  return profile;
}

ColumnProfile profile_of(std::span<const Row> rows, std::size_t column) {
  std::vector<std::string_view> cells;
  std::vector<double> numbers;
  for (const Row& row : rows) {
    if (row[column].empty() || is_missing_value(row[column])) continue;
    cells.push_back(row[column]);
    if (const std::optional<double> number = parse_number(row[column])) numbers.push_back(*number);
  }
  if (2 * cells.size() < rows.size()) return {};
  if (numbers.size() == cells.size()) return profile_of_numbers(numbers, rows.size());
  if (std::ranges::all_of(cells,
                          [](auto cell) { return parse_date(cell) || resembles_date(cell); }))
    return {.kind = ColumnProfile::Kind::kDates, .holds_times = true};
  const bool symbols =
      std::ranges::all_of(cells, [](auto cell) { return plain_name(cell).empty(); });
  return {symbols ? ColumnProfile::Kind::kSymbols : ColumnProfile::Kind::kWords};
}

void add_to_sketch(std::vector<std::uint64_t>& sketch, std::string_view label) {
  if (label.ends_with(".0")) label.remove_suffix(2);
  const std::uint64_t hash = XXH3_64bits(label.data(), label.size());
  if (sketch.size() == kSketchSize && hash >= sketch.back()) return;
  const auto place = std::ranges::lower_bound(sketch, hash);
  if ((place != sketch.end() && *place == hash) || label.empty() || is_missing_value(label)) return;
  sketch.insert(place, hash);
  if (sketch.size() > kSketchSize) sketch.pop_back();
}

}  // namespace

ColumnProfiles::ColumnProfiles(const Reading& reading, std::span<const Row> rows, char separator)
    : reading_(reading), rows_(rows), separator_(separator) {
  const std::size_t width = std::ranges::max_element(rows, {}, &Row::width)->width();
  for (std::size_t column = 0; column < std::clamp<std::size_t>(width, 2, kMostProfiled);
       ++column) {
    profiles_.push_back(profile_of(rows, column));
    profiles_.back().labels = cells_in(rows, column).size();
  }
}

EdgeSample ColumnProfiles::as_edges(NodeColumns columns) const {
  std::set<std::pair<std::string_view, std::string_view>> edges;
  std::unordered_map<std::string_view, std::array<double, 2>> uses;
  // For each column, the pairs of rows that agree in it.
  std::array<double, 2> agreeing{};
  EdgeSample sample{.is_tree = true};
  const std::int64_t first_child = parse_count(rows_[0][columns[0]]).value_or(0);
  for (const Row& row : rows_) {
    const std::int64_t child = parse_count(row[columns[0]]).value_or(0);
    sample.is_tree &= child - first_child == &row - rows_.data() &&
                      parse_count(row[columns[1]]).value_or(child) < child;
    sample.loops += row[columns[0]] == row[columns[1]];
    sample.repeats += !edges.emplace(row[columns[0]], row[columns[1]]).second;
    for (const int side : {0, 1}) agreeing[side] += uses[row[columns[side]]][side]++;
  }
  sample.repeats_by_chance = 2 * agreeing[0] * agreeing[1] / rows() / rows();
  return sample;
}

void ColumnProfiles::sketch_labels() {
  sketches_.resize(size());
  RowReader reader(reading_.text_from(rows_.front().line), separator_, reading_.comment_marks());
  for (Row row; reader.next(row);) {
    for (std::size_t column = 0; column < size(); ++column)
      add_to_sketch(sketches_[column], row[column]);
  }
}

SharedLabels ColumnProfiles::shared(NodeColumns columns) {
  if (sketches_.empty()) sketch_labels();
  const std::vector<std::uint64_t>& a = sketches_[columns[0]];
  const std::vector<std::uint64_t>& b = sketches_[columns[1]];
  std::vector<std::uint64_t> either;
  std::ranges::set_union(a, b, std::back_inserter(either));
  double sampled = 1;
  if (std::max(a.size(), b.size()) == kSketchSize) {
    either.resize(kSketchSize);
    sampled = std::ldexp(static_cast<double>(either.back()), -64);
  }
  const auto both = std::ranges::count_if(either, [&](std::uint64_t hash) {
    return std::ranges::binary_search(a, hash) && std::ranges::binary_search(b, hash);
  });
  return {both / sampled, either.size() / sampled};
}

bool are_partners(ColumnProfiles& profiles, NodeColumns columns) {
  using Kind = ColumnProfile::Kind;
  const ColumnProfile& a = profiles[columns[0]];
  const ColumnProfile& b = profiles[columns[1]];
  if (a.kind != b.kind || a.kind == Kind::kEmpty || a.kind == Kind::kSymbols ||
      a.kind == Kind::kDates)
    return false;
  if (are_copies(profiles, columns)) return false;
  const SharedLabels labels = profiles.shared(columns);
  if (a.is_dense || b.is_dense) return labels.both >= 6 && labels.share() >= 0.3;
  return labels.both >= (a.kind == Kind::kWords ? 1 : 3) && labels.share() >= 0.05;
}

bool are_copies(const ColumnProfiles& profiles, NodeColumns columns) {
  return profiles.as_edges(columns).loops == profiles.rows();
}

// The ends of a ring are one to one too, but they share their labels.
bool are_one_to_one(ColumnProfiles& profiles, NodeColumns columns) {
  const std::size_t repeats = profiles.as_edges(columns).repeats;
  const std::size_t edges = profiles.rows() - repeats;
  return repeats >= 3 && edges >= 3 && edges == profiles[columns[0]].labels &&
         edges == profiles[columns[1]].labels && profiles.shared(columns).share() < 0.3;
}

}  // namespace qlp
