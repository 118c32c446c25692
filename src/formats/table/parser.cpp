#include "formats/table/parser.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/table/checks.h"
#include "formats/table/matrix_layout.h"
#include "formats/text/scanning.h"
#include "formats/text/times.h"

namespace qlp {
namespace {

class TableParser {
 public:
  TableParser(Reading& reading, const TableLayout& layout, const EdgeSink& sink)
      : reading_(reading),
        layout_(layout),
        header_(split_line(layout.header_line, layout.separator)),
        margins_{reading.nodes(layout.margins[0]), reading.nodes(layout.margins[1])},
        checks_(reading, layout),
        sink_(sink) {}

  std::int64_t parse() {
    const std::string_view text = reading_.text().substr(layout_.offset);
    reading_.reserve_edges(std::min<std::size_t>(std::ranges::count(text, '\n'), text.size() / 4) +
                           1);
    RowReader reader(text, layout_.separator, reading_.comment_marks());
    // Rows are taken in batches, so that the cache misses on their labels overlap.
    std::array<Row, 16> batch;
    for (std::size_t count = batch.size(); count == batch.size();) {
      for (count = 0; count < batch.size() && reader.next(batch[count]); ++count) {
        reading_.budget().spend(batch[count].cells.size(), cost::kCell);
        for (const std::size_t column : layout_.columns) reading_.prefetch(batch[count][column]);
      }
      for (std::size_t i = 0; i < count; ++i) parse_row(batch[i]);
    }
    checks_.finish();
    finish();
    return rows_;
  }

 private:
  // How often something happened, and the text that shows the first time.
  struct Occurrences {
    std::int64_t count = 0;
    std::string first;

    void add(std::string_view text) {
      if (count++ == 0) first = text;
    }
  };

  void parse_row(const Row& row) {
    if (row.cells == header_.cells && row.has_quotes == header_.has_quotes)
      return repeated_headers_.add(row.line);
    if (layout_.shape == TableLayout::Shape::kEdges) parse_edge(row);
    if (layout_.shape == TableLayout::Shape::kNeighbours) parse_neighbours(row);
    if (layout_.shape == TableLayout::Shape::kMatrix) parse_matrix_row(row);
    ++rows_;
  }

  void parse_edge(const Row& row) {
    const auto [first, second] = layout_.columns;
    check_quotes(row, std::max(first, second) + 1);
    if (!layout_.where.empty() && !passes_where(row)) return filtered_.add(row.line);
    if (row[first].empty() || row[second].empty()) refuse_edge(row);
    for (const int side : {0, 1}) {
      const std::size_t column = layout_.columns[side];
      if (layout_.marks_missing[side] && !is_digit(row[column][0]) && !row.is_quoted(column) &&
          is_missing_value(row[column]))
        return missing_.add(row[column]);
    }
    if (row.cells.size() > 2 && !sink_) check_further_cells(row);
    const Edge edge{node(row, first, 0), node(row, second, 1)};
    sink_ ? sink_(edge, row) : reading_.add_edge(edge.first, edge.second);
    if (!layout_.time.empty()) add_time(row);
    checks_.add_edge(edge, row);
  }

  void parse_neighbours(const Row& row) {
    const std::size_t first = layout_.columns[1];
    check_quotes(row, row.cells.size());
    if (row[0].empty() || (row.width() > 1 && row.width() <= first)) {
      reading_.expected(first == 1 ? "a node and its neighbours"
                                   : "a node, a relation and at least one more node",
                        row.line);
    }
    const Node source = node(row, 0, 0);
    if (row.width() == 1) lone_nodes_.add(row.line);
    for (std::size_t column = first; column < row.cells.size(); ++column) {
      if (row[column].empty()) continue;
      const Node target = node(row, column, 1);
      reading_.add_edge(source, target);
      checks_.add_edge({source, target}, row);
    }
  }

  void parse_matrix_row(const Row& row) {
    const std::size_t width = layout_.columns[1] + margins_[1].size();
    if (row.cells.size() < width || row.width() > width) {
      reading_.expected(fmt::format("{} cells in each row of the adjacency matrix", width),
                        row.line);
    }
    for (std::size_t j = 0; j < margins_[1].size(); ++j) {
      const std::string_view cell = row[layout_.columns[1] + j];
      const Edge edge{margins_[0].at(rows_), margins_[1][j]};
      if (const std::optional<double> entry = matrix_entry(cell)) {
        if (*entry != 0) reading_.add_edge(edge.first, edge.second);
        reading_.report().weights_ignored |= *entry != 0 && *entry != 1;
      } else if (!is_missing_value(cell)) {
        reading_.fail_at(row.line, fmt::format("has {} where the adjacency matrix needs a number",
                                               excerpt(cell)));
      } else if (edge.first != edge.second) {  // Some programs leave the diagonal undefined.
        missing_.add(cell);
      }
    }
  }

  Node node(const Row& row, std::size_t column, int side) {
    std::string_view label = row[column];
    if (row.is_quoted(column)) (is_integer(label) ? quotes_integers_ : quotes_others_) = true;
    if (layout_.stand_ins[side] && label == "-") {
      const std::string_view identifier = row[*layout_.stand_ins[side]];
      if (!is_integer(identifier)) {
        reading_.expected("an identifier for both interactors", row.line,
                          "Pick other columns with --columns");
      }
      label = stand_in_ = fmt::format("BioGRID:{}", identifier);
      stand_ins_.add(label);
    }
    return layout_.bipartite ? reading_.node_on_side(side, label, row.line)
                             : reading_.node(label, row.line);
  }

  bool passes_where(const Row& row) const {
    for (std::size_t i = 0; i < layout_.where.size(); ++i) {
      const Condition& condition = reading_.choices().where[i];
      const std::optional<bool> passes = condition.passes(row[layout_.where[i]]);
      if (!passes) {
        reading_.expected(fmt::format("a {} in column {}, for --where",
                                      condition.is_date ? "date" : "number", layout_.where[i] + 1),
                          row.line);
      }
      if (!*passes) return false;
    }
    return true;
  }

  // Times are all dates or all numbers, since a year among dates would count as a moment in 1970.
  void add_time(const Row& row) {
    std::string text(row[layout_.time[0]]);
    for (std::size_t i = 1; i < layout_.time.size(); ++i) {
      if (!row[layout_.time[i]].empty()) text.append(" ").append(row[layout_.time[i]]);
    }
    const char* wanted = "a number, or a date such as 2004-04-15 14:56 +0200,";
    if (has_dates_) wanted = *has_dates_ ? "a date such as 2004-04-15 14:56 +0200" : "a number";
    if (!has_dates_) has_dates_ = !is_number(text);
    const std::optional<double> time = *has_dates_ ? parse_date(text) : parse_number(text);
    if (time) return reading_.add_time(*time, *has_dates_);
    reading_.expected(
        fmt::format("{} as the time in column {}", wanted, layout_.time[0] + 1), row.line,
        layout_.time.size() > 1 ? "Write any zone as an offset, as in that example" : "");
  }

  void check_quotes(const Row& row, std::size_t cells) const {
    if (row.first_broken < cells)
      reading_.expected("a quote at the end of each quoted cell", row.line);
  }

  void check_further_cells(const Row& row) {
    const auto [first, second] = layout_.columns;
    const std::size_t next = std::max(first, second) + 1;
    const std::size_t width = row.width();
    if (width <= next || width == 2 + layout_.time.size() || row[next] == "{}") return;
    reading_.report().weights_ignored = true;
    // A separator inside a label pushes a word into the columns beyond.
    if (width > layout_.widest && !is_number(row[next]) && row[next].find_first_of("#%{") != 0 &&
        !(is_number(row[first]) && is_number(row[second]))) {
      reading_.expected(
          fmt::format("{} {}-separated cells", layout_.widest, separator_name(layout_.separator)),
          row.line,
          "Quote a label that holds the separator, or use --columns to ignore further cells, "
          "--skip for a title, or --format adjacency-list");
    }
  }

  [[noreturn]] void refuse_edge(const Row& row) const {
    const std::size_t first = layout_.columns[0] + 1;
    const std::size_t second = layout_.columns[1] + 1;
    std::string advice;
    if (layout_.separator == '\t' && split_line(row.line, kBlanks).width() == layout_.widest &&
        row.cells.size() != layout_.widest) {
      advice = "If any run of spaces and tabs separates cells, use --separator space";
    } else if (row.cells.size() >= std::max(first, second)) {
      advice =
          fmt::format("To drop such rows, use --where '{} != \"\" and {} != \"\"'", first, second);
    } else if (rows_ == 0) {
      advice = fmt::format(
          "If it is a title or a count, use --skip {}; otherwise see --separator and --format",
          layout_.first_line);
    }
    reading_.expected(fmt::format("two nodes, in {}-separated columns {} and {}",
                                  separator_name(layout_.separator), first, second),
                      row.line, advice);
  }

  void finish() {
    const bool is_matrix = layout_.shape == TableLayout::Shape::kMatrix;
    note(missing_, is_matrix ? "missing value" : "row",
         is_matrix ? "read as no edge, such as {}"
                   : "dropped in which {} or the like stands for a missing end");
    if (!layout_.where.empty()) {
      if (filtered_.count == rows_)
        reading_.fail(fmt::format("--where keeps none of the {} rows", rows_));
      reading_.note("--where dropped {} of {} rows", filtered_.count, rows_);
    }
    // Quotes that only such labels as "7.0" have make them text.
    if (layout_.shape == TableLayout::Shape::kEdges && (quotes_integers_ || !quotes_others_))
      reading_.merge_equal_numbers();
    if (layout_.bipartite) reading_.note("bipartite, so labels start with left: or right:");
    note(repeated_headers_, "repeated header", "skipped");
    note(stand_ins_, "cell", "in which an identifier such as {} stands in for \"-\"");
    note(lone_nodes_, "line", "with a node alone, such as {}");
  }

  void note(const Occurrences& seen, std::string_view noun, std::string_view phrase) {
    if (seen.count > 0)
      reading_.note("{} {}", counted(seen.count, noun),
                    replace_all(phrase, "{}", excerpt(seen.first)));
  }

  Reading& reading_;
  const TableLayout& layout_;
  Row header_;
  std::array<std::vector<Node>, 2> margins_;
  RowChecks checks_;
  const EdgeSink& sink_;
  std::optional<bool> has_dates_;
  bool quotes_integers_ = false;
  bool quotes_others_ = false;
  std::string stand_in_;
  std::int64_t rows_ = 0;
  Occurrences filtered_, missing_, repeated_headers_, stand_ins_, lone_nodes_;
};

}  // namespace

std::int64_t parse_table(Reading& reading, TableLayout layout, const EdgeSink& sink) {
  return TableParser(reading, reading.report().layout.emplace(std::move(layout)), sink).parse();
}

}  // namespace qlp
