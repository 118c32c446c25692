#include "formats/table/edge_list.h"

#include <algorithm>
#include <array>
#include <optional>

#include "formats/format.h"
#include "formats/table/adjacency_matrix.h"
#include "formats/table/column_names.h"
#include "formats/table/table_layout.h"
#include "formats/text/scanning.h"
#include "formats/text/times.h"

namespace qlp {
namespace {

// Our own files are known by these, so that no label can make them pass for another format.
constexpr std::string_view kEdgeListHeading = "# source\ttarget\n";
constexpr std::string_view kCsvHeading = "source,target\n";

class EdgeListReader {
 public:
  EdgeListReader(Reading& reading, const EdgeListDialect& dialect, const TableSample& sample)
      : reading_(reading),
        dialect_(dialect),
        sample_(sample),
        top_(find_table_top(reading, sample)),
        layout_(find_table_layout(reading, sample, top_)),
        bipartite_(reading.choices().bipartite.value_or(dialect.bipartite)) {}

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
    if (bipartite_) reading_.note("bipartite, so labels start with left: or right:");
    if (repeated_headers_ > 0)
      reading_.note("{} skipped", counted(repeated_headers_, "repeated header"));
    if (named_missing_ > 0)
      reading_.note("another identifier stands in for \"-\" in {}",
                    counted(named_missing_, "cell"));
    if (zero_weights_ > 0)
      reading_.note("{} with 0 in the third column kept", counted(zero_weights_, "edge"));
    if (rows_ < dialect_.declared_rows) {
      reading_.note("only {} of the {} rows that the file declares: is it truncated?", rows_,
                    dialect_.declared_rows);
    }
  }

 private:
  void read_row(const Row& row) {
    const auto [first, second] = layout_.columns;
    if (row[first].empty() || row[second].empty() || row.first_broken <= std::max(first, second))
      refuse(row);
    // Files that were joined end to end.
    if (top_.rows > 0 && top_.header && row[first] == (*top_.header)[first] &&
        row.cells == top_.header->cells && row.has_quotes == top_.header->has_quotes &&
        !is_number(row[first])) {
      ++repeated_headers_;
      return;
    }
    if (row.cells.size() > 2) check_further_cells(row);
    const Node source = node_of(row, 0);
    reading_.add_edge(source, node_of(row, 1));
    if (layout_.time) add_time(row);
    ++rows_;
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
    if (label[0] == '#' || label[0] == '%') label_mark_ = label[0];
    if (label == "-" && dialect_.name_missing && top_.header) {
      stand_in_ = dialect_.name_missing(*top_.header, row, layout_.columns[side]);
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
    if (layout_.time && width == 3) return;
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
    std::string_view advice = rows_ == 0 ? "See --separator, --columns, --skip and --format" : "";
    if (sample_.separator == '\t' && split_line(row.line, kBlanks).width() == sample_.width())
      advice = "If any run of spaces and tabs separates cells, use --separator space";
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
  bool bipartite_;
  bool has_dates_ = false;
  char label_mark_ = 0;
  std::string stand_in_;
  std::int64_t rows_ = 0;
  std::int64_t repeated_headers_ = 0;
  std::int64_t named_missing_ = 0;
  std::int64_t zero_weights_ = 0;
};

void read_plain_edge_list(Reading& reading) {
  read_edge_list(reading, {});
}

// In quotes wherever a reader could take it for anything but one label.
std::string as_cell(std::string_view label, bool may_pass_for_header) {
  const bool plain = label.find_first_of(" \t,;|\"") == std::string_view::npos &&
                     label.find_first_of("#%*/<[{") != 0 && !may_pass_for_header;
  return plain ? std::string(label) : '"' + replace_all(label, "\"", "\"\"") + '"';
}

std::string write_edge_rows(const Network& network, OutputFile& file, char separator) {
  const Graph& graph = network.graph;
  const Labels& labels = network.labels;
  std::vector<std::string> cells;
  cells.reserve(labels.size());
  for (Node i = 0; i < labels.size(); ++i) {
    cells.push_back(as_cell(labels[i], labels[i] == "source" || labels[i] == "target"));
  }
  std::int64_t isolated = 0;
  bool is_first = true;
  const auto write_row = [&](Node i, Node j) {
    const std::string line = cells[i] + separator + cells[j];
    const Row row = is_first ? split_line(line, separator) : Row();
    const bool like_header = is_first && (find_end_columns(row) || find_numbered_columns(row));
    file.write(like_header ? as_cell(labels[i], true) + separator + cells[j] : line, '\n');
    is_first = false;
  };
  for (Node i = 0; i < graph.node_count(); ++i) {
    for (const Node j : graph.neighbours(i)) {
      if (i < j) write_row(i, j);
    }
    if (graph.degree(i) > 0) continue;
    write_row(i, i);
    ++isolated;
  }
  return isolated == 0 ? "" : counted(isolated, "isolated node") + " kept as loops";
}

}  // namespace

void read_edge_list(Reading& reading, const EdgeListDialect& dialect) {
  const TableSample sample = sample_table(reading);
  reading.note("{}-separated", separator_name(sample.separator));
  const ReadChoices& choices = reading.choices();
  const bool is_open = choices.format.empty() || choices.format == "csv";
  if (is_open && !choices.columns && choices.time_column.empty() && !dialect.bipartite &&
      is_adjacency_matrix(reading, sample)) {
    read_adjacency_matrix(reading, sample);
  } else {
    EdgeListReader(reading, dialect, sample).read();
  }
}

std::vector<std::string_view> edge_list_options() {
  return {"columns", "header", "separator", "comments", "bipartite", kTimeColumn, kTestShare};
}

Format edge_list_format() {
  return {"edge-list",
          {".txt", ".tsv", ".edges", ".edgelist"},
          edge_list_options(),
          [](std::string_view head) { return head.starts_with(kEdgeListHeading); },
          read_plain_edge_list,
          [](const Network& network, OutputFile& file) {
            file.write(kEdgeListHeading);
            return write_edge_rows(network, file, '\t');
          }};
}

Format csv_format() {
  return {"csv",
          {".csv"},
          edge_list_options(),
          [](std::string_view head) { return head.starts_with(kCsvHeading); },
          read_plain_edge_list,
          [](const Network& network, OutputFile& file) {
            file.write(kCsvHeading);
            return write_edge_rows(network, file, ',');
          }};
}

}  // namespace qlp
