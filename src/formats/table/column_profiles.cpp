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

// A date in any order of day, month and year, which a clock may follow; or a clock alone.
bool resembles_time(std::string_view cell) {
  static const std::regex time(
      R"((\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4}|\d\d?/\d\d?/\d\d|\d\d?-[A-Za-z]{3}-\d{2,4})([ T]\d\d?:.*)?)");
  return is_clock(cell) || (cell.size() <= 40 && std::regex_match(cell.begin(), cell.end(), time));
}

ColumnProfile profile_of_numbers(std::vector<double> values, std::size_t rows) {
  const auto is_whole = [](double v) { return v == std::floor(v) && std::abs(v) < 0x1p61; };
  ColumnProfile profile{.kind = ColumnProfile::Kind::kFractions,
                        .ascends = std::ranges::is_sorted(values),
                        .may_be_times = std::ranges::all_of(values, is_unix_time)};
  if (!std::ranges::all_of(values, is_whole)) return profile;
  profile.kind = ColumnProfile::Kind::kWholeNumbers;
  sort_distinct(values);
  const double span = values.back() - values.front();
  std::int64_t step = 0;
  for (const double value : values)
    step = std::gcd(step, static_cast<std::int64_t>(value - values.front()));
  profile.has_steps = values.size() >= 4 && step >= 5;
  profile.may_be_years = values.front() > 1900 && values.back() < 2100;
  profile.is_dense = span < 10.0 * values.size();
  profile.counts_rows = profile.ascends && values.size() == rows && span + 1 == rows &&
                        (values[0] == 0 || values[0] == 1);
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
  if (numbers.size() == cells.size()) return profile_of_numbers(std::move(numbers), rows.size());
  if (std::ranges::all_of(cells, resembles_time)) return {ColumnProfile::Kind::kTimes};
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
    profiles_.back().values = cells_in(rows, column).size();
    profiles_.back().empty =
        std::ranges::count(rows, "", [&](const Row& row) { return row[column]; });
  }
  // Nodes may be numbered in steps too, but then so is the next column.
  for (std::size_t column = 0; column + 1 < size(); ++column) {
    ColumnProfile& own = profiles_[column];
    own.may_be_times |= own.ascends && own.has_steps && !profiles_[column + 1].has_steps;
  }
}

PairProfile ColumnProfiles::pair(NodeColumns columns) const {
  std::set<std::pair<std::string_view, std::string_view>> edges;
  std::unordered_map<std::string_view, std::array<double, 2>> uses;
  // For each column, the pairs of rows that agree in it.
  std::array<double, 2> agreeing{};
  PairProfile profile;
  for (const Row& row : rows_) {
    const std::array ends{row[columns[0]], row[columns[1]]};
    profile.descends &= parse_count(ends[1]).value_or(INT64_MAX) < parse_count(ends[0]);
    profile.loops += ends[0] == ends[1];
    profile.repeats += !edges.emplace(ends[0], ends[1]).second;
    for (const int side : {0, 1}) agreeing[side] += uses[ends[side]][side]++;
  }
  profile.repeats_by_chance = 2 * agreeing[0] * agreeing[1] / rows_.size() / rows_.size();
  return profile;
}

double ColumnProfiles::rows_in_file() {
  if (rows_in_file_ > 0) return rows_in_file_;
  sketches_.resize(size());
  RowReader reader(reading_.text_from(rows_.front().line), separator_, reading_.comment_marks());
  for (Row row; reader.next(row); ++rows_in_file_) {
    for (std::size_t column = 0; column < size(); ++column)
      add_to_sketch(sketches_[column], row[column]);
  }
  return rows_in_file_;
}

ColumnProfiles::Overlap ColumnProfiles::overlap(NodeColumns columns) {
  rows_in_file();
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

double ColumnProfiles::share(NodeColumns columns) {
  const auto [both, either] = overlap(columns);
  return either > 0 ? both / either : 0;
}

bool ColumnProfiles::are_partners(NodeColumns columns) {
  const ColumnProfile& a = profiles_[columns[0]];
  const ColumnProfile& b = profiles_[columns[1]];
  if (a.kind != b.kind || pair(columns).loops == rows_.size()) return false;
  const double both = overlap(columns).both;
  if (a.kind == ColumnProfile::Kind::kWords) return share(columns) >= 0.05;
  return both >= 3 && share(columns) >= (a.is_dense || b.is_dense ? 0.3 : 0.05);
}

}  // namespace qlp
