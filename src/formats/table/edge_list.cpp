#include "formats/table/edge_list.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>

#include "formats/table/adjacency_matrix.h"
#include "formats/table/column_names.h"
#include "formats/table/edge_history.h"
#include "formats/table/row_filter.h"
#include "formats/text/scanning.h"
#include "formats/text/times.h"

namespace qlp {
namespace {

class EdgeListReader {
 public:
  EdgeListReader(Reading& reading, const EdgeListDialect& dialect, const TableSample& sample)
      : reading_(reading),
        dialect_(dialect),
        sample_(sample),
        top_(find_table_top(reading, sample)),
        layout_(find_table_layout(reading, sample, top_, dialect.first_columns)),
        filter_(reading, layout_, body()),
        bipartite_(reading.choices().bipartite.value_or(dialect.bipartite)),
        verdicts_(column_of_verdicts()) {
    if (dialect.dynamic) history_.emplace(reading, dialect.directed);
  }

  void read() {
    const std::string_view text = reading_.text_from(sample_.rows[top_.rows].line);
    reading_.reserve_edges(std::min<std::size_t>(std::ranges::count(text, '\n'), text.size() / 4) +
                           1);
    RowReader reader(text, sample_.separator, reading_.comment_marks());
    // In batches, so that the cache misses on their labels overlap.
    std::array<Row, 16> batch;
    for (std::size_t count = batch.size(); count == batch.size();) {
      for (count = 0; count < batch.size() && reader.next(batch[count]); ++count) {
        for (const std::size_t column : layout_.columns) reading_.prefetch(batch[count][column]);
      }
      for (std::size_t i = 0; i < count; ++i) read_row(batch[i]);
    }

    std::vector<std::string_view> comments = reader.comments();
    for (const std::string_view comment : sample_.comments) {
      if (comment.data() < text.data()) comments.push_back(comment);
    }
    question_comments(comments);
    question_verdicts();
    filter_.finish(rows_);
    if (history_) std::move(*history_).finish();
    // Quotes that only such labels as "7.0" have make them text.
    if (quotes_integers_ || !quotes_others_) reading_.merge_equal_numbers();
    hint_at_two_modes();
    if (bipartite_) reading_.note("bipartite, so labels start with left: or right:");
    if (repeated_headers_ > 0)
      reading_.note("{} skipped", counted(repeated_headers_, "repeated header"));
    if (named_missing_ > 0)
      reading_.note("another identifier stands in for \"-\" in {}",
                    counted(named_missing_, "cell"));
    if (zero_weights_ > 0)
      reading_.note("{} with 0 in the third column kept", counted(zero_weights_, "edge"));
    if (rows_seen_ < dialect_.declared_rows) {
      reading_.note("only {} of the {} rows that the file declares: is it truncated?", rows_seen_,
                    dialect_.declared_rows);
    }
  }

 private:
  std::span<const Row> body() const { return std::span(sample_.rows).subspan(top_.rows); }

  void read_row(const Row& row) {
    const auto [first, second] = layout_.columns;
    // Files that were joined end to end.
    if (top_.rows > 0 && top_.header && row[first] == (*top_.header)[first] &&
        row.cells == top_.header->cells && row.has_quotes == top_.header->has_quotes &&
        !is_number(row[first])) {
      ++repeated_headers_;
      return;
    }
    ++rows_seen_;
    if (row.first_broken <= std::max(first, second)) refuse(row);
    if (!filter_.passes_where(row)) return;
    if (row[first].empty() || row[second].empty()) refuse(row);
    if (!dialect_.name_missing && !filter_.has_both_ends(row)) return;
    if (row.cells.size() > 2) check_further_cells(row);
    const Node source = node_of(row, 0);
    const Node target = node_of(row, 1);
    history_ ? history_->add({source, target}, row) : reading_.add_edge(source, target);
    if (layout_.time) add_time(row);
    if (verdicts_) count_verdict(row[*verdicts_]);
    ++rows_;
  }

  // Where the pairs may be examples for a classifier: a column with such a name, or without a
  // header, the one after the nodes.
  std::optional<std::size_t> column_of_verdicts() const {
    if (dialect_.first_columns == FirstColumns::kAreNodes) return std::nullopt;
    const std::size_t next = std::max(layout_.columns[0], layout_.columns[1]) + 1;
    for (std::size_t column = 0; column < sample_.width(); ++column) {
      const bool may_be =
          top_.header ? is_verdict_name(layout_.names[column])
                      : column == next && sample_.width() == next + 1 && body().size() >= 10;
      if (may_be && std::ranges::count(layout_.columns, column) == 0 && layout_.time != column &&
          !filter_.tests(column))
        return column;
    }
    return std::nullopt;
  }

  void count_verdict(std::string_view cell) {
    const std::string word = lowered(cell);
    if (word == "1" || word == "1.0" || word == "true") {
      positive_ = cell;
    } else if (word == "0" || word == "0.0" || word == "false") {
      ++negatives_;
    } else {
      verdicts_.reset();
    }
  }

  void question_verdicts() const {
    if (!verdicts_ || negatives_ == 0 || positive_.empty()) return;
    if (reading_.choices().columns) {
      return reading_.note(
          "{0} with 0 or false in column {1} kept (--where '{1} == {2}' drops them)",
          counted(negatives_, "row"), *verdicts_ + 1, positive_);
    }
    reading_.fail(fmt::format(
        "column {0} may say which pairs are edges, and then {1} of the {2} are not. Settle it with "
        "--where '{0} == {3}', or keep them all with --columns {4},{5}",
        *verdicts_ + 1, negatives_, rows_, positive_, layout_.columns[0] + 1,
        layout_.columns[1] + 1));
  }

  // Users and films are both numbered from 1.
  void hint_at_two_modes() const {
    const auto [first, second] = layout_.columns;
    if (reading_.choices().bipartite || bipartite_ || !top_.header ||
        find_end_columns(layout_.names) || find_numbered_columns(layout_.names) ||
        std::min(layout_.names[first].size(), layout_.names[second].size()) < 3)
      return;
    if (whole_column(body(), first, is_integer) && whole_column(body(), second, is_integer) &&
        share_a_cell(cells_in(body(), first), cells_in(body(), second))) {
      reading_.note("{} and {} share numbers; if they are two kinds of node, use --bipartite",
                    excerpt(layout_.names[first]), excerpt(layout_.names[second]));
    }
  }

  // A year among dates would otherwise count as some seconds after 1970.
  void add_time(const Row& row) {
    const std::string_view cell = row[*layout_.time];
    if (rows_ == 0) has_dates_ = parse_date(cell).has_value();
    std::optional<double> time = has_dates_ ? parse_date(cell) : parse_number(cell);
    // The time of day may stand in the next cell, as it does wherever spaces separate them.
    if (const std::string_view next = row[*layout_.time + 1]; has_dates_ && time && !next.empty())
      time = parse_date(fmt::format("{} {}", cell, next)).value_or(*time);
    if (time) return reading_.add_time(*time, has_dates_);
    const char* kind = has_dates_   ? "a date such as 2004-04-15"
                       : rows_ == 0 ? "a number, or a date such as 2004-04-15,"
                                    : "a number";
    reading_.expected(fmt::format("{} as the time in column {}", kind, *layout_.time + 1),
                      row.line);
  }

  Node node_of(const Row& row, int side) {
    std::string_view label = row[layout_.columns[side]];
    if (row.is_quoted(layout_.columns[side]))
      (is_integer(label) ? quotes_integers_ : quotes_others_) = true;
    if (label[0] == '#' || label[0] == '%') label_mark_ = label[0];
    if (label == "-" && dialect_.name_missing && top_.header) {
      stand_in_ = dialect_.name_missing(layout_.names, row, layout_.columns[side]);
      label = stand_in_;
      ++named_missing_;
    }
    return bipartite_ ? reading_.node_on_side(side, label, row.line)
                      : reading_.node(label, row.line);
  }

  void check_further_cells(const Row& row) {
    const std::size_t next = std::max(layout_.columns[0], layout_.columns[1]) + 1;
    const std::size_t width = row.width();
    if (width <= next || row[next] == "{}") return;
    if ((layout_.time && width == 3) || history_) return;
    reading_.report().weights_ignored = true;
    if (width == 3 && (row[2] == "0" || row[2] == "0.0")) ++zero_weights_;
    // A separator inside a label pushes a word into the columns beyond.
    if (width > layout_.widest && !is_number(row[next]) && row[next].find_first_of("#%{") != 0 &&
        !(is_number(row[layout_.columns[0]]) && is_number(row[layout_.columns[1]]))) {
      reading_.expected(
          fmt::format("{} {}-separated cells", layout_.widest, separator_name(sample_.separator)),
          row.line,
          "Quote a label that holds the separator, or use --columns to ignore further cells, "
          "--skip for a title, or --format adjacency-list");
    }
  }

  [[noreturn]] void refuse(const Row& row) const {
    const auto [first, second] = layout_.columns;
    if (row.first_broken <= std::max(first, second)) {
      reading_.expected("a quote at the end of each quoted cell", row.line);
    }
    std::string advice = rows_ == 0 ? "See --separator, --columns, --skip and --format" : "";
    if (row.cells.size() > std::max(first, second)) {
      advice = fmt::format("To drop such rows, use --where '{} != \"\" and {} != \"\"'", first + 1,
                           second + 1);
    }
    if (sample_.separator == '\t' && row.cells.size() != sample_.width() &&
        split_line(row.line, kBlanks).width() == sample_.width()) {
      advice = "If any run of spaces and tabs separates cells, use --separator space";
    }
    reading_.expected(fmt::format("two nodes, in {}-separated columns {} and {}",
                                  separator_name(sample_.separator), first + 1, second + 1),
                      row.line, advice);
  }

  // "#tag other" is a comment to most programs, but an edge in a network of hashtags.
  void question_comments(std::vector<std::string_view>& comments) const {
    if (reading_.choices().comments) return;
    const std::size_t width = sample_.width();
    std::erase_if(comments, [&](std::string_view comment) {
      const Row row = split_line(comment, sample_.separator);
      return row[0].size() < 2 || is_blank(comment[1]) || comment[1] == comment[0] ||
             row.width() != width || find_end_columns(row) || find_numbered_columns(row);
    });
    if (comments.empty()) return;
    const std::string_view first = *std::ranges::min_element(comments, {}, &std::string_view::data);
    if (first[0] == label_mark_) {
      reading_.fail_at(first,
                       fmt::format("could be a comment or an edge, since other labels start with "
                                   "{0}. Settle it with --comments none or --comments '{0}'",
                                   label_mark_));
    }
    reading_.note("{} that could be edges skipped, from line {} (--comments none overrules)",
                  counted(comments.size(), "comment"), reading_.line_of(first));
  }

  Reading& reading_;
  const EdgeListDialect& dialect_;
  const TableSample& sample_;
  TableTop top_;
  TableLayout layout_;
  RowFilter filter_;
  bool bipartite_;
  std::optional<EdgeHistory> history_;
  // A column that has held only ones and zeros so far.
  std::optional<std::size_t> verdicts_;
  std::string positive_;
  std::int64_t negatives_ = 0;
  bool quotes_integers_ = false;
  bool quotes_others_ = false;
  bool has_dates_ = false;
  char label_mark_ = 0;
  std::string stand_in_;
  std::int64_t rows_seen_ = 0;
  std::int64_t rows_ = 0;
  std::int64_t repeated_headers_ = 0;
  std::int64_t named_missing_ = 0;
  std::int64_t zero_weights_ = 0;
};

}  // namespace

void read_edge_list(Reading& reading, const EdgeListDialect& dialect) {
  const TableSample sample = sample_table(reading);
  reading.note("{}-separated", separator_name(sample.separator));
  const ReadChoices& choices = reading.choices();
  const bool is_open = choices.format.empty() || choices.format == "csv";
  if (is_open && !choices.columns && choices.time_column.empty() && choices.where.empty() &&
      !dialect.bipartite && is_adjacency_matrix(reading, sample)) {
    read_adjacency_matrix(reading, sample);
  } else {
    EdgeListReader(reading, dialect, sample).read();
  }
}

std::vector<std::string_view> edge_list_options() {
  return {"columns",  "where",     "header",    "separator",
          "comments", "bipartite", kTimeColumn, kTestShare};
}

}  // namespace qlp
