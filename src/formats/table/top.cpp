// A row is a header if it has names that we know, or is unlike the rows below it, and in either
// case only if its words are not nodes elsewhere in the file.

#include "formats/table/top.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"
#include "formats/text/times.h"

namespace qlp {
namespace {

constexpr std::string_view kHeaderOrEdge =
    "could be a header or an edge. Settle it with --header yes or --header no";

template <char kLowest, char kHighest>
bool has_one_of(std::string_view cell) {
  return std::ranges::any_of(cell, [](char c) { return kLowest <= c && c <= kHighest; });
}

// What all cells of a column may have or lack, and how many rows make that a rule.
constexpr std::array<std::pair<bool (*)(std::string_view), std::size_t>, 7> kCellTraits{{
    {is_number, 1},
    {has_one_of<'0', '9'>, 4},
    {has_one_of<'a', 'z'>, 10},
    {has_one_of<'A', 'Z'>, 10},
    {has_one_of<' ', ' '>, 10},
    {has_one_of<'-', ':'>, 10},
    {[](std::string_view cell) { return cell.size() > 1; }, 10},
}};

class TopFinder {
 public:
  TopFinder(Reading& reading, const TableSample& sample)
      : reading_(reading),
        choices_(reading.choices()),
        sample_(sample),
        rows_(sample.rows),
        width_(sample.width()),
        columns_(chosen_columns(choices_, Row()).value_or(NodeColumns{0, 1})) {}

  TableTop find() const {
    if (choices_.header == false) return {};
    TableTop commented = find_commented_header();
    // Under such a header, quotes mark labels that would pass for names.
    if (commented.header && rows_[0].has_quotes) return commented;
    std::size_t unlike = 0;
    bool has_edges_above = false;
    for (std::size_t i = 0; i < std::min(kMostTopRows, rows_.size()); ++i) {
      if (options_name(rows_[i]) || (!has_edges_above && has_known_names(i))) return header_at(i);
      // Below a whole header, an empty first cell is a missing value and no corner.
      const bool has_corner = rows_[i][0].empty() && rows_[i].filled() > 1;
      has_edges_above = has_edges_above || (has_corner ? unlike > 0 && is_full(rows_[unlike - 1])
                                                       : resembles_edge(rows_[i]));
      if (!has_edges_above && i + 1 < rows_.size() && is_unlike(rows_[i], rows_.subspan(i + 1)))
        unlike = i + 1;
    }
    if (commented.header) return commented;
    // Several full rows take more than the shape of a few labels to dismiss.
    const auto full =
        std::ranges::count_if(rows_.first(unlike), [&](auto& row) { return is_full(row); });
    if (full > 2 || (full == 2 && rows_.size() - unlike < 3)) {
      reading_.fail_at(rows_[0].line,
                       "starts rows that are unlike the rest. Use --skip if they are titles, or "
                       "--header no if they are edges");
    }
    if (unlike > 0 && rows_[unlike - 1].filled() > 1) return header_at(unlike - 1);
    if (choices_.header) return header_at(unlike);
    if (rows_[0].width() == 1 && rows_.size() > 3 && counts_rows_below(rows_[0][0], 0)) return {1};
    question_first_edge(unlike);
    // A comment with a word for each column names them.
    Row names = sample_.comment_above(rows_[0], width_);
    if (unlike > 0 || (width_ < 3 && !(is_node_word(names[0]) && is_node_word(names[1]))) ||
        names.cells.empty() || std::ranges::any_of(names.cells, is_number) || resembles_edge(names))
      return {unlike};
    return {0, std::move(names)};
  }

 private:
  bool is_full(const Row& row) const { return row.filled() > 1 && row.width() == width_; }

  TableTop header_at(std::size_t index) const {
    return {index + 1, split_line(rows_[index].line, sample_.separator),
            named_columns(rows_[index])};
  }

  bool options_name(const Row& row) const {
    const auto is_in_row = [&](const std::string& name) {
      return !name.empty() && !parse_count(name) && find_column(name, row);
    };
    if (choices_.columns && std::ranges::any_of(*choices_.columns, is_in_row) && named_columns(row))
      return true;
    return row.width() + 1 >= width_ &&
           (is_in_row(choices_.time_column) ||
            std::ranges::any_of(choices_.where, is_in_row, &Condition::column));
  }

  std::optional<NodeColumns> named_columns(const Row& row) const {
    if (choices_.columns && !chosen_columns(choices_, Row())) return chosen_columns(choices_, row);
    auto columns = find_end_columns(row);
    if (!columns) columns = find_numbered_columns(row);
    // Between spaces, the words of a sentence can be anywhere.
    const bool fits =
        sample_.separator != kBlanks || row.width() == width_ || row.width() + 1 == width_;
    return fits || columns == NodeColumns{0, 1} ? columns : std::nullopt;
  }

  // Nodes, too, can be called "node1" or "source".
  bool has_known_names(std::size_t index) const {
    const Row& row = rows_[index];
    const std::optional<NodeColumns> columns = named_columns(row);
    if (!columns || choices_.header) return columns.has_value();
    const std::size_t first = columns->front();
    const std::size_t second = columns->back();
    if (!find_end_columns(row)) {
      return std::ranges::none_of(rows_.subspan(index + 1), [&](const Row& other) {
        return other.cells != row.cells && (continues_series(row[first], other[first]) ||
                                            continues_series(row[first], other[second]));
      });
    }
    if (!recurs(row, row[first], *columns) && !recurs(row, row[second], *columns)) return true;
    if (index == 0) reading_.fail_at(row.line, kHeaderOrEdge);
    return false;
  }

  TableTop find_commented_header() const {
    TableTop top;
    for (std::string_view comment : sample_.comments) {
      if (comment.data() > rows_[0].line.data()) break;
      comment.remove_prefix(std::min(comment.find_first_not_of(comment[0]), comment.size()));
      Row row = split_line(comment, sample_.separator);
      const std::optional<NodeColumns> columns = named_columns(row);
      const bool leads = columns && std::ranges::max(*columns) == 1;
      if (!columns || (!leads && row.width() < width_)) continue;
      if (!leads && sample_.separator == kBlanks && !choices_.columns) {
        // "# Format: source target" is prose, but "# time source target" may not be.
        if (row[0].ends_with(':') || (*columns)[1] != (*columns)[0] + 1) continue;
        reading_.fail_at(comment, "may name the columns. Pick the two node columns with --columns");
      }
      top = {0, std::move(row), columns};
    }
    return top;
  }

  // Whether a later row has `word` as a node. Copies of this row do not count, nor do quotes below
  // known names that have none.
  bool recurs(const Row& row, std::string_view word, NodeColumns columns) const {
    std::string_view rest = reading_.text_from(row.line).substr(row.line.size());
    const bool quotes_mark_labels = !row.has_quotes && find_end_columns(row);
    for (std::size_t at = 0; !word.empty() && (at = rest.find(word)) != std::string_view::npos;) {
      const std::string_view line = line_around(rest, at);
      rest.remove_prefix(line.data() + line.size() - rest.data());
      reading_.budget().spend(cost::kNumber + line.size());
      const Row other = split_line(line, sample_.separator);
      if (other.cells != row.cells && !(quotes_mark_labels && other.has_quotes) &&
          (other[columns[0]] == word || other[columns[1]] == word))
        return true;
    }
    return false;
  }

  // Whether a row could be an edge, even one with a cell missing or with another separator.
  bool resembles_edge(const Row& row) const {
    if (row.filled() == 1) {
      if (is_number(row[0]) || recurs(row, row[row.width() - 1], columns_)) return true;
      return std::ranges::any_of(kSeparators, [&](char separator) {
        const Row split = split_line(row.line, separator);
        return split.filled() == width_ && width_ > 1 && resembles_edge(split);
      });
    }
    return std::ranges::all_of(columns_, [&](auto column) { return is_number(row[column]); }) ||
           (row.width() == width_ && has_known_word(row));
  }

  bool has_known_word(const Row& row) const {
    return std::ranges::any_of(columns_, [&](std::size_t column) {
      return !is_number(row[column]) && recurs(row, row[column], columns_);
    });
  }

  bool are_numbered(std::span<const Row> rows) const {
    return whole_column(rows, columns_[0], is_number) && whole_column(rows, columns_[1], is_number);
  }

  // It takes two words that break a rule of their columns, or one above numbers, dates or classes.
  bool is_unlike(const Row& row, std::span<const Row> below) const {
    const auto [first, second] = columns_;
    if (row.filled() == 1) return below[0].filled() > 1;
    // The corner above a column of row names.
    if (row[0].empty() && row.width() > 2)
      return whole_column(below, 0, [](auto cell) { return !cell.empty(); });
    const bool has_numbers = std::ranges::any_of(row.cells, is_number);
    if ((is_node_word(row[first]) && is_node_word(row[second])) ||
        (row.width() == width_ ? !has_numbers && row[first].ends_with("_id") : are_numbered(below)))
      return true;
    int outliers = 0;
    for (std::size_t column = 0; column < std::min({row.width(), width_, kMostNames}); ++column) {
      const std::string_view word = row[column];
      if (word.empty() || is_number(word) || is_missing_value(word) || parse_date(word)) continue;
      outliers += std::ranges::any_of(kCellTraits, [&](const auto& trait) {
        return below.size() >= trait.second && whole_column(below, column, [&](auto cell) {
                 return !cell.empty() && trait.first(cell) != trait.first(word);
               });
      });
      const bool is_further = column != first && column != second;
      if (has_numbers || (!is_further && below.size() < 4)) continue;
      const CellSet classes = cells_in(below, column);
      if (whole_column(below, column,
                       [](auto cell) { return is_number(cell) || parse_date(cell); }) ||
          (column > second && row.width() == width_ && below.size() >= 20 &&
           classes.size() * classes.size() <= below.size() && !classes.contains(word)))
        return true;
    }
    return outliers >= 2;
  }

  bool counts_rows_below(std::string_view cell, std::size_t index) const {
    return parse_count(cell) == count_rows(reading_, rows_[index + 1], sample_.separator);
  }

  // Whether the row may be "NODES EDGES" or "ROWS COLUMNS ENTRIES". A count may be off, so two of
  // three signs are enough: the first fits the nodes, the last fits the rows, the row is no edge.
  bool gives_counts(std::size_t index) const {
    const Row& row = rows_[index];
    const std::string_view last = row[row.width() - 1];
    if (!parse_count(row[0]) || !parse_count(last) || row.width() > (row[0] == row[1] ? 3 : 2) ||
        rows_.size() - index <= (row.width() == width_ ? 10 : 3))
      return false;
    std::int64_t highest = 0;
    for (const Row& edge : rows_.subspan(index + 1)) {
      for (const int side : {0, 1})
        highest = std::max(highest, parse_count(edge[side]).value_or(INT64_MAX));
    }
    const bool nodes_fit = parse_count(row[0]) >= highest;
    const bool is_no_edge =
        row.width() != width_ || parse_count(row[1]).value_or(0) / 2 > highest / 2 + 1;
    return (nodes_fit && is_no_edge) ||
           ((nodes_fit || is_no_edge) && counts_rows_below(last, index));
  }

  void question_first_edge(std::size_t index) const {
    const Row& row = rows_[index];
    const std::span<const Row> below = rows_.subspan(index + 1);
    if (below.empty() || row.filled() < 2) return;
    if (gives_counts(index)) {
      reading_.fail_at(row.line,
                       "could be the counts of nodes and edges, or an edge. Settle it with "
                       "--header yes or --header no");
    }
    const auto is_new = [&](const std::string& word) {
      return !recurs(row, word, columns_) && !recurs(row, word + ".0", columns_);
    };
    // pandas numbers the columns that have no names.
    bool is_numbering = sample_.separator != kBlanks && is_full(row) && below.size() >= 3;
    for (std::size_t column = 0; column < row.cells.size(); ++column)
      is_numbering &= row[column] == std::to_string(column);
    is_numbering = is_numbering && is_new("0");
    const bool has_new_words = !are_numbered({&row, 1}) && !has_known_word(row);
    const bool stands_out = has_new_words && below.size() >= 10;
    if ((is_numbering && is_new("1") && is_new("2")) || (stands_out && are_numbered(below)))
      reading_.fail_at(row.line, kHeaderOrEdge);
    const std::string decision = fmt::format("line {}, {}, is read as an edge",
                                             reading_.line_of(row.line), excerpt(row.line));
    if (is_numbering || (stands_out && !has_one_of<'0', '9'>(row.line))) {
      reading_.warn("{}, but {}", decision, kHeaderOrEdge);
    } else if (has_new_words || named_columns(row)) {
      reading_.note("{} (--header yes overrules)", decision);
    }
  }

  Reading& reading_;
  const ReadChoices& choices_;
  const TableSample& sample_;
  std::span<const Row> rows_;
  std::size_t width_;
  NodeColumns columns_;
};

// "#tag other" is a comment to most programs, but an edge in a network of hashtags.
void question_comments(Reading& reading, const TableSample& sample) {
  // Most files have no mark below the sample, which spares reading them twice.
  const std::string_view rest = reading.text_from(sample.rows.back().line);
  const bool has_more = rest.find('#') != rest.npos || rest.find('%') != rest.npos;
  RowReader reader(reading.text(), sample.separator);
  std::bitset<256> label_starts;
  for (Row row; reader.next(row) && (has_more || row.line.data() <= rest.data());)
    label_starts.set(row[1].empty() ? 0 : static_cast<unsigned char>(row[1][0]));
  const std::size_t width = sample.width();
  const auto edge = std::ranges::find_if(reader.comments(), [&](std::string_view comment) {
    const Row row = split_line(comment, sample.separator);
    return row[0].size() >= 2 && !is_blank(comment[1]) && comment[1] != comment[0] &&
           row.width() == width && comment.substr(1) != reading.report().header;
  });
  if (edge == reader.comments().end()) return;
  if (label_starts[edge->front()]) {
    reading.fail_at(*edge,
                    fmt::format("could be a comment or an edge, since other labels start with "
                                "{0}. Settle it with --comments none or --comments '{0}'",
                                edge->front()));
  }
  reading.note("comments that could be edges skipped, from line {} (--comments none overrules)",
               reading.line_of(*edge));
}

}  // namespace

TableTop find_table_top(Reading& reading, const TableSample& sample) {
  TableTop top = TopFinder(reading, sample).find();
  if (top.header) reading.report().header = trimmed(top.header->line);
  if (const std::size_t titles = top.rows - (top.header && top.rows > 0); titles > 0)
    reading.note("{} skipped: {}", counted(titles, "title line"), excerpt(sample.rows[0].line));
  if (!reading.choices().comments) question_comments(reading, sample);
  return top;
}

std::optional<std::size_t> find_column(std::string_view wanted, const Row& header) {
  if (const auto number = parse_count(wanted)) return *number - 1;
  auto found = std::ranges::find(header.cells, wanted);
  if (found == header.cells.end())
    found = std::ranges::find(header.cells, plain_name(wanted), plain_name);
  if (found == header.cells.end()) return std::nullopt;
  return found - header.cells.begin();
}

std::optional<NodeColumns> chosen_columns(const ReadChoices& choices, const Row& header) {
  if (!choices.columns) return std::nullopt;
  const auto first = find_column(choices.columns->front(), header);
  const auto second = find_column(choices.columns->back(), header);
  return first && second ? std::optional(NodeColumns{*first, *second}) : std::nullopt;
}

}  // namespace qlp
