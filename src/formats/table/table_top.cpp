// A row is a header if it has names that we know, or is unlike the rows below it, and in either
// case only if its words are not nodes elsewhere in the file.

#include "formats/table/table_top.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"
#include "formats/text/times.h"

namespace qlp {
namespace {

constexpr std::string_view kHeaderOrEdge =
    "could be a header or an edge. Settle it with --header yes or --header no";

// Something that all labels may have in common, and the rows it takes to make that a rule.
struct LabelShape {
  bool (*fits)(std::string_view label);
  std::size_t least_rows;
};

constexpr std::array<LabelShape, 4> kLabelShapes{{
    {is_number, 1},
    {[](std::string_view label) { return std::ranges::any_of(label, is_digit); }, 4},
    {[](std::string_view label) {
       return std::ranges::none_of(label, [](char c) { return 'a' <= c && c <= 'z'; });
     },
     10},
    {[](std::string_view label) { return label.size() > 1; }, 10},
}};

class TopFinder {
 public:
  TopFinder(Reading& reading, const TableSample& sample)
      : reading_(reading), sample_(sample), rows_(sample.rows), width_(sample.width()) {
    if (const auto columns = chosen_columns(reading.choices(), Row())) columns_ = *columns;
  }

  TableTop find() {
    const std::optional<bool> wanted = reading_.choices().header;
    TableTop top;
    if (wanted == false) return top;
    TableTop commented = find_commented_header();
    // Under such a header, quotes mark labels that would pass for names.
    if (!commented.header || !rows_[0].has_quotes) top = find_named_header();
    if (!top.header && commented.header) return commented;
    if (!top.header) top = find_row_that_options_name();
    if (!top.header) top = find_unlike_rows();
    if (!top.header && top.rows < rows_.size()) {
      if (wanted) return header_at(top.rows);
      question_first_edge(top.rows);
    }
    return top;
  }

 private:
  TableTop header_at(std::size_t index, std::optional<NodeColumns> columns = {}) const {
    return {index + 1, split_line(rows_[index].line, sample_.separator), columns};
  }

  std::optional<NodeColumns> named_columns(const Row& row) const {
    const ReadChoices& choices = reading_.choices();
    if (choices.columns && !chosen_columns(choices, Row())) return chosen_columns(choices, row);
    auto columns = find_end_columns(row);
    if (!columns) columns = find_numbered_columns(row);
    // Between spaces, the words of a sentence can be anywhere.
    const bool fits =
        sample_.separator != kBlanks || row.width() == width_ || row.width() + 1 == width_;
    return fits || columns == NodeColumns{0, 1} ? columns : std::nullopt;
  }

  // Whether a later row, other than a copy of this one, has `word` as a node.
  bool recurs(const Row& row, std::string_view word, NodeColumns columns) const {
    std::string_view rest = reading_.text_from(row.line).substr(row.line.size());
    while (const void* found = word.empty()
                                   ? nullptr
                                   : memmem(rest.data(), rest.size(), word.data(), word.size())) {
      const std::string_view line =
          line_around(rest, static_cast<const char*>(found) - rest.data());
      rest.remove_prefix(line.data() + line.size() - rest.data());
      const Row other = split_line(line, sample_.separator);
      if (other.cells != row.cells && (other[columns[0]] == word || other[columns[1]] == word))
        return true;
    }
    return false;
  }

  bool has_recurring_node(const Row& row, NodeColumns columns) const {
    return recurs(row, row[columns[0]], columns) || recurs(row, row[columns[1]], columns);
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
    const auto is_known = [&](std::string_view word) {
      return !is_number(word) && recurs(row, word, columns_);
    };
    const std::string_view first = row[columns_[0]];
    const std::string_view second = row[columns_[1]];
    return (is_number(first) && is_number(second)) ||
           (row.width() == width_ && (is_known(first) || is_known(second)));
  }

  TableTop find_commented_header() const {
    TableTop top;
    for (std::string_view comment : sample_.comments) {
      if (comment.data() > rows_[0].line.data()) break;
      comment.remove_prefix(std::min(comment.find_first_not_of(comment[0]), comment.size()));
      Row row = split_line(comment, sample_.separator);
      const std::optional<NodeColumns> columns = named_columns(row);
      if (!columns) continue;
      const bool leads = std::max((*columns)[0], (*columns)[1]) == 1;
      if (!leads && row.width() < width_) continue;
      if (!leads && sample_.separator == kBlanks && !reading_.choices().columns) {
        // "# Format: source target" is prose, but "# time source target" may not be.
        if (row[0].ends_with(':') || (*columns)[1] != (*columns)[0] + 1) continue;
        reading_.fail_at(comment, "may name the columns. Pick the two node columns with --columns");
      }
      top = {0, std::move(row), columns};
    }
    return top;
  }

  TableTop find_named_header() const {
    for (std::size_t i = 0; i < std::min(kMostTopRows, rows_.size()); ++i) {
      const Row& row = rows_[i];
      if (const auto columns = named_columns(row)) {
        const bool asked =
            reading_.choices().header ||
            (reading_.choices().columns && !chosen_columns(reading_.choices(), Row()));
        return asked || are_names(i, *columns) ? header_at(i, columns) : TableTop();
      }
      if (resembles_edge(row)) break;
    }
    return {};
  }

  TableTop find_row_that_options_name() const {
    std::vector<std::string> names{reading_.choices().time_column};
    for (const Condition& condition : reading_.choices().where) names.push_back(condition.column);
    for (std::size_t i = 0; i < std::min(kMostTopRows, rows_.size()); ++i) {
      const auto is_in_row = [&](const std::string& name) {
        return !name.empty() && !parse_count(name) && find_column(name, rows_[i]);
      };
      if (rows_[i].width() + 1 >= width_ && std::ranges::any_of(names, is_in_row))
        return header_at(i);
    }
    return {};
  }

  // Nodes, too, can be called "node1" or "source".
  bool are_names(std::size_t index, NodeColumns columns) const {
    const Row& row = rows_[index];
    if (find_end_columns(row)) {
      const bool labels_quoted =
          !row.has_quotes && std::ranges::all_of(rows_.subspan(index + 1), [&](const Row& other) {
            const auto is_name = [&](std::size_t column) {
              return other[column] == row[columns[0]] || other[column] == row[columns[1]];
            };
            return other.has_quotes || other.cells == row.cells ||
                   !(is_name(columns[0]) || is_name(columns[1]));
          });
      if (labels_quoted || !has_recurring_node(row, columns)) return true;
      if (index > 0) return false;
      reading_.fail_at(row.line, kHeaderOrEdge);
    }
    return std::ranges::none_of(rows_.subspan(index + 1), [&](const Row& other) {
      return other.cells != row.cells && (continues_series(row[columns[0]], other[columns[0]]) ||
                                          continues_series(row[columns[0]], other[columns[1]]));
    });
  }

  bool is_unlike(const Row& row, std::span<const Row> below) const {
    const std::size_t first = columns_[0];
    const std::size_t second = columns_[1];
    const auto all_labels = [&](auto test) {
      return whole_column(below, first, test) && whole_column(below, second, test);
    };
    if (row.filled() == 1) return below[0].filled() > 1;
    // The corner above a column of row names.
    if (row[0].empty() && row.width() > 2)
      return whole_column(below, 0, [](auto cell) { return !cell.empty(); });
    if (is_node_word(row[first]) && is_node_word(row[second])) return true;
    if (row.width() != width_ && all_labels(is_number)) return true;
    for (const LabelShape& shape : kLabelShapes) {
      if (below.size() >= shape.least_rows && !shape.fits(row[first]) && !shape.fits(row[second]) &&
          all_labels(shape.fits)) {
        return true;
      }
    }
    if (std::ranges::any_of(row.cells, is_number)) return false;
    if (row.width() == width_ && row[first].ends_with("_id")) return true;
    for (std::size_t column = 0; column < std::min(row.width(), width_); ++column) {
      const bool enough = (column != first && column != second) || below.size() >= 4;
      const bool is_word = !row[column].empty() && !is_missing_value(row[column]);
      const auto is_date = [](std::string_view cell) { return parse_date(cell).has_value(); };
      const auto names_classes = [&] {
        const CellSet classes = cells_in(below, column);
        return column > second && row.width() == width_ && below.size() >= 20 &&
               classes.size() * classes.size() <= below.size() && !classes.contains(row[column]);
      };
      if (enough && is_word &&
          (whole_column(below, column, is_number) || names_classes() ||
           (!is_date(row[column]) && whole_column(below, column, is_date))))
        return true;
    }
    return false;
  }

  TableTop find_unlike_rows() const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < std::min(kMostTopRows, rows_.size() - 1); ++i) {
      const bool has_corner = rows_[i][0].empty() && rows_[i].filled() > 1;
      // Below a whole header, an empty cell is a missing value.
      if (has_corner ? count > 0 && rows_[count - 1].filled() == width_ : resembles_edge(rows_[i]))
        break;
      if (is_unlike(rows_[i], rows_.subspan(i + 1))) count = i + 1;
    }
    const auto is_full = [&](const Row& row) { return row.filled() > 1 && row.width() == width_; };
    // Several full rows take more than the shape of a few labels to dismiss.
    const auto full_rows = std::ranges::count_if(rows_.first(count), is_full);
    if (full_rows > 2 || (full_rows == 2 && rows_.size() - count < 3)) {
      reading_.fail_at(rows_[0].line,
                       "starts rows that are unlike the rest. Use --skip if they are titles, or "
                       "--header no if they are edges");
    }
    return count > 0 && rows_[count - 1].filled() > 1 ? header_at(count - 1) : TableTop{count};
  }

  // Whether the row is "NODES EDGES" or "ROWS COLUMNS ENTRIES" for the rows below it.
  bool gives_counts(const Row& row, std::span<const Row> below) const {
    const std::optional<std::int64_t> nodes = parse_count(row[0]);
    const std::optional<std::int64_t> edges = parse_count(row[row.width() - 1]);
    if (!nodes || !edges || !(row.width() == 2 || (row.width() == 3 && row[0] == row[1])))
      return false;
    const auto in_range = [&](std::string_view cell) {
      return parse_count(cell).value_or(INT64_MAX) <= *nodes;
    };
    return (below.size() >= 10 || row.width() != width_) && whole_column(below, 0, in_range) &&
           whole_column(below, 1, in_range) &&
           count_rows(reading_, below[0], sample_.separator) == *edges;
  }

  // pandas numbers the columns that have no names.
  bool numbers_the_columns(const Row& row, std::span<const Row> below) const {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (row[column] != std::to_string(column)) return false;
    }
    const auto is_node = [&](const std::string& word) {
      return recurs(row, word, columns_) || recurs(row, word + ".0", columns_);
    };
    if (row.width() != width_ || below.size() < 3 || is_node("0")) return false;
    // Nodes may count from 1. But in a sparse network, 0 may well be a leaf on node 1.
    CellSet nodes = cells_in(below, 0);
    nodes.merge(cells_in(below, 1));
    return !is_node("1") || !sample_.complete || 2 * below.size() >= 3 * nodes.size();
  }

  void question_first_edge(std::size_t index) {
    const Row& row = rows_[index];
    const std::span<const Row> below = rows_.subspan(index + 1);
    if (gives_counts(row, below)) {
      reading_.fail_at(row.line,
                       "could be the counts of nodes and edges, or an edge. Settle it with "
                       "--header yes or --header no");
    }
    if (sample_.separator != kBlanks && numbers_the_columns(row, below))
      reading_.fail_at(row.line, kHeaderOrEdge);
    const auto [first, second] = columns_;
    if (below.empty() || row.filled() < 2 || (is_number(row[first]) && is_number(row[second])))
      return;
    const auto is_new = [&](std::string_view word) {
      return is_number(word) || !recurs(row, word, columns_);
    };
    const bool has_new_words = is_new(row[first]) && is_new(row[second]);
    if (has_new_words && below.size() >= 10 && whole_column(below, first, is_number) &&
        whole_column(below, second, is_number)) {
      reading_.fail_at(row.line, kHeaderOrEdge);
    }
    if (has_new_words || named_columns(row)) {
      reading_.note("line {}, {}, is read as an edge (--header yes overrules)",
                    reading_.line_of(row.line), excerpt(row.line));
    }
  }

  Reading& reading_;
  const TableSample& sample_;
  std::span<const Row> rows_;
  std::size_t width_;
  NodeColumns columns_{0, 1};
};

}  // namespace

TableTop find_table_top(Reading& reading, const TableSample& sample) {
  TableTop top = TopFinder(reading, sample).find();
  if (top.header) reading.report().header = trimmed(top.header->line);
  if (const std::size_t titles = top.rows - (top.header && top.rows > 0); titles > 0) {
    reading.note("{} skipped: {}", counted(titles, "title line"), excerpt(sample.rows[0].line));
  }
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
  NodeColumns columns{};
  for (const int side : {0, 1}) {
    const std::optional<std::size_t> column = find_column((*choices.columns)[side], header);
    if (!column) return std::nullopt;
    columns[side] = *column;
  }
  return columns;
}

}  // namespace qlp
