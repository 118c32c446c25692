#include "formats/table/adjacency_matrix.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/format.h"
#include "formats/table/column_names.h"
#include "formats/table/matrix_frame.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

bool is_bit(std::string_view cell) {
  const double entry = matrix_entry(cell).value_or(-1);
  return entry == 0 || entry == 1 || is_missing_value(cell);
}

// Whether the sampled entries (i, j) that also have a (j, i) in the sample all pass `test`.
template <typename Test>
bool all_pairs(const MatrixFrame& frame, Test test) {
  const std::size_t size = std::min(frame.size(), frame.body().size());
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      if (!test(i, j)) return false;
    }
  }
  return true;
}

template <typename Test>
bool all_but_first_cells(std::span<const Row> rows, Test test) {
  return std::ranges::all_of(rows, [&](const Row& row) {
    return std::all_of(row.cells.begin() + 1, row.cells.end(), test);
  });
}

// Whether most of the words across the top also run down one side. This knows a matrix even with a
// row of totals or a column of notes.
bool repeats_its_names(const Row& top, std::span<const Row> below) {
  if (std::ranges::any_of(top.cells, is_number)) return false;
  return std::ranges::any_of(std::array{std::size_t{0}, top.cells.size() - 1},
                             [&](std::size_t column) {
                               CellSet side = cells_in(below, column);
                               const std::size_t names = side.size();
                               for (const std::string_view name : top.cells) side.erase(name);
                               const std::size_t repeated = names - side.size();
                               return repeated >= 3 && names + 1 >= below.size() &&
                                      2 * repeated > std::min(top.filled(), names) &&
                                      !share_a_cell(cells_in(below, column), cells_in(below, 1));
                             });
}

// Whether a table would be zeros and ones, but for a few cells of text.
bool is_mostly_bits(std::span<const Row> rows, std::size_t width) {
  for (std::size_t column = width < 5 ? 0 : 1; column < 3; ++column) {
    const auto bits = std::ranges::count_if(
        rows, [&](const Row& row) { return row[column] == "0" || row[column] == "1"; });
    if (2 * bits <= rows.size()) return false;
  }
  return true;
}

bool is_column_title(std::string_view name) {
  return is_data_name(name) || is_amount_name(name) || is_node_word(name);
}

// Names down the side and across the top, with numbers between. As an edge list, each named node
// would have one edge, to a number.
bool is_table_of_counts(const Reading& reading, const Row& top, std::span<const Row> below,
                        std::size_t width) {
  const auto names = std::span(top.cells).subspan(top.cells.size() < width ? 0 : 1);
  const bool has_corner = top.cells.size() < width || top[0].empty();
  const bool side_is_words =
      std::ranges::none_of(below, [](const Row& row) { return is_entry(row[0]); });
  const bool asked = reading.choices().bipartite.value_or(false);
  return cells_in(below, 0).size() == below.size() && !find_numbered_columns(top) &&
         std::ranges::none_of(names, is_column_title) &&
         (has_corner || std::ranges::none_of(names, is_number)) &&
         (side_is_words ? has_corner || width >= 4 : asked && width >= 6);
}

// Among the cells of these columns.
double share_of_zeros(std::span<const Row> rows, std::size_t begin, std::size_t end) {
  double zeros = 0;
  for (const Row& row : rows) {
    for (std::size_t column = begin; column < end; ++column)
      zeros += matrix_entry(row[column]) == 0;
  }
  return zeros / rows.size() / (end - begin);
}

// A name for each row, below names that are numbers or a series such as "m1" and "m2".
bool has_numbered_margin(const Row& top, std::size_t width) {
  return !is_entry(top[0]) && (width >= 5 || (is_entry(top[1]) ? width == 4 || is_node_word(top[0])
                                                               : continues_series(top[1], top[2])));
}

[[noreturn]] void refuse_as_doubtful(const Reading& reading, const Row& top) {
  reading.fail_at(
      top.line,
      "could start an adjacency matrix or an edge list. Settle it with --format "
      "adjacency-matrix, adding --bipartite if rows and columns are different nodes, or "
      "with --format edge-list");
}

// The names that R and pandas give to columns that have none.
bool is_default_name(std::string_view name, std::size_t column) {
  if (name.starts_with('V') || name.starts_with('X')) name.remove_prefix(1);
  return parse_count(name) == column || parse_count(name) == column + 1;
}

// QIIME's header starts with "#OTU ID". Empty where there is no such line.
Row names_in_comment(const TableSample& sample, const MatrixFrame& frame) {
  Row names;
  for (const std::string_view comment : sample.comments) {
    if (comment.data() < frame.rows[0].line.data()) names = split_line(comment, sample.separator);
  }
  const bool fits =
      frame.has_row_names && sample.separator != kBlanks && names.filled() == frame.width;
  return fits ? std::move(names) : Row();
}

}  // namespace

bool is_adjacency_matrix(const Reading& reading, const TableSample& sample) {
  const std::size_t width = matrix_width(sample);
  if (width < 3) return false;
  const std::span<const Row> rows = below_titles(sample, width);
  const std::span<const Row> below = rows.subspan(1);
  const auto is_full = [&](const Row& row) { return row.cells.size() >= width; };
  if (below.empty() || find_end_columns(rows[0])) return false;
  if (repeats_its_names(rows[0], below)) return true;
  if (!all_but_first_cells(below, is_entry)) {
    if (is_mostly_bits(below, width)) refuse_as_doubtful(reading, rows[0]);
    return false;
  }

  // As an edge list, this would have every edge end at node 0 or node 1.
  const bool bits = all_but_first_cells(below, is_bit);
  const bool regular = std::ranges::all_of(below, is_full);
  if (bits &&
      (width >= 5 || (regular && whole_column(below, 0, is_bit) && below.size() + 1 >= width)))
    return true;
  if (!regular) return false;
  if (is_table_of_counts(reading, rows[0], below, width)) return true;
  bool doubtful = width >= 6 && share_of_zeros(below, 1, 2) > 0.5;
  if (std::none_of(rows[0].cells.begin() + 1, rows[0].cells.end(), is_column_title)) {
    const bool two_mode = reading.choices().bipartite.value_or(false);
    const bool has_row_names = cells_in(below, 0).size() == below.size();
    const bool is_sparse = share_of_zeros(below, 1, width) >= 0.25;
    // In an edge list, with or without row numbers, node 0 would have a good share of the edges.
    const bool has_zero_ends =
        is_sparse && std::min(share_of_zeros(below, 1, 2), share_of_zeros(below, 2, 3)) >= 0.1;
    if (two_mode && has_zero_ends && has_row_names && (width >= 5 || !is_entry(below[0][0])))
      return true;
    doubtful |= two_mode ? has_zero_ends || (is_sparse && width >= 5) ||
                               (has_row_names && has_numbered_margin(rows[0], width))
                         : has_zero_ends && width >= 5;
  }

  if (rows.size() <= width + 1) {
    const MatrixFrame frame = find_frame(reading, sample);
    if (frame.is_square()) {
      const bool names_match =
          frame.has_column_names && frame.has_row_names && all_pairs(frame, [&](auto i, auto) {
            return frame.column_name(i) == frame.body()[i][0];
          });
      const bool symmetric = all_pairs(frame, [&](auto i, auto j) {
        return matrix_entry(frame.at(i, j)) == matrix_entry(frame.at(j, i));
      });
      const auto is_whole = [](std::string_view cell) {
        return is_integer(cell) || !is_number(cell);
      };
      const bool hollow = all_pairs(
          frame, [&](auto i, auto) { return matrix_entry(frame.at(i, i)).value_or(0) == 0; });
      if (names_match || (frame.size() >= 3 && hollow && (symmetric || bits))) return true;
      doubtful |=
          frame.size() >= 5 || (frame.size() >= 3 && (hollow || symmetric || (bits && width > 3) ||
                                                      !whole_column(below, 1, is_whole)));
    }
  }
  if (doubtful) refuse_as_doubtful(reading, rows[0]);
  return false;
}

void read_adjacency_matrix(Reading& reading, const TableSample& sample) {
  reading.report().format = "adjacency-matrix";
  const bool bipartite = reading.choices().bipartite.value_or(false);
  MatrixFrame frame = find_frame(reading, sample);
  if (bipartite) find_numbered_margins(reading, frame);
  const std::size_t size = frame.size();
  if (frame.body().empty()) reading.expected("the rows of an adjacency matrix", frame.rows[0].line);
  if (frame.rows.data() != sample.rows.data())
    reading.note("title skipped: {}", excerpt(sample.rows[0].line));
  if (frame.has_column_names) reading.report().header = trimmed(frame.rows[0].line);
  constexpr std::string_view kOtherwise =
      "Use --bipartite if rows and columns are different nodes, or --format edge-list";
  if (!bipartite && !frame.is_square()) {
    reading.fail(
        fmt::format("this adjacency matrix has {} rows and {} columns: is it truncated? {}",
                    frame.row_count - frame.has_column_names, size, kOtherwise));
  }

  std::vector<std::string> row_names;
  std::vector<Edge> entries;
  std::int64_t missing = 0;
  RowReader reader(reading.text_from(frame.body()[0].line), sample.separator,
                   reading.comment_marks());
  for (Row row; reader.next(row);) {
    if (row.cells.size() < frame.width || row.width() > frame.width) {
      reading.expected(fmt::format("{} cells in each row of the adjacency matrix", frame.width),
                       row.line);
    }
    for (std::size_t j = 0; j < size; ++j) {
      const std::string_view cell = row[j + frame.has_row_names];
      if (is_missing_value(cell)) {
        // Some programs leave the diagonal undefined.
        missing += j == row_names.size() && !bipartite ? 0 : 1;
        continue;
      }
      const std::optional<double> entry = matrix_entry(cell);
      if (!entry)
        reading.fail_at(row.line, fmt::format("has {} where the adjacency matrix needs a number",
                                              excerpt(cell)));
      if (*entry != 0)
        entries.push_back({static_cast<Node>(row_names.size()), static_cast<Node>(j)});
      if (*entry != 0 && *entry != 1) reading.report().weights_ignored = true;
    }
    row_names.push_back(frame.has_row_names ? std::string(row[0])
                                            : std::to_string(row_names.size() + 1));
  }

  if (missing > 0) reading.note("{} read as no edge", counted(missing, "missing value"));

  std::vector<std::string> column_names;
  bool defaults = true;
  const Row commented = bipartite ? names_in_comment(sample, frame) : Row();
  for (std::size_t j = 0; j < size; ++j) {
    const std::string_view name = frame.has_column_names ? frame.column_name(j) : commented[j + 1];
    column_names.push_back(frame.has_column_names || !name.empty() ? std::string(name)
                                                                   : std::to_string(j + 1));
    defaults = defaults && is_default_name(column_names[j], j);
  }
  if (bipartite) {
    for (std::string& name : row_names) name.insert(0, kSidePrefixes[0]);
    for (std::string& name : column_names) name.insert(0, kSidePrefixes[1]);
  } else if (!frame.has_row_names) {
    row_names = column_names;
  } else if (!std::ranges::is_permutation(row_names, column_names)) {
    if (!defaults)
      reading.fail_at(frame.rows[0].line,
                      fmt::format("names other nodes than the rows of this adjacency matrix do. {}",
                                  kOtherwise));
    column_names = row_names;
  }
  for (const auto* names : {&row_names, &column_names}) {
    if (const std::string fault = labels_fault(*names); !fault.empty())
      reading.fail("in this adjacency matrix, the name " + fault);
  }
  const std::vector<Node> row_nodes = reading.nodes(row_names);
  const std::vector<Node> column_nodes = reading.nodes(column_names);
  for (const auto [i, j] : entries) reading.add_edge(row_nodes[i], column_nodes[j]);
}

Format adjacency_matrix_format() {
  return {"adjacency-matrix",
          {},
          {"header", "separator", "comments", "bipartite"},
          nullptr,
          [](Reading& reading) { read_adjacency_matrix(reading, sample_table(reading)); }};
}

}  // namespace qlp
