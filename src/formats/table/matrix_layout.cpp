#include "formats/table/matrix_layout.h"

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

bool is_entry(std::string_view cell) {
  return matrix_entry(cell) || is_missing_value(cell);
}

bool is_bit(std::string_view cell) {
  return matrix_entry(cell) == 0 || matrix_entry(cell) == 1 || is_missing_value(cell);
}

bool is_column_title(std::string_view name) {
  return suggests(name, NameRole::kData) || suggests(name, NameRole::kAmount) || is_node_word(name);
}

// Ids and years do, and counts seldom.
bool rise_strictly(std::span<const std::string_view> cells) {
  const auto falls = [](auto a, auto b) { return parse_count(a) >= parse_count(b); };
  return cells.size() >= 2 && parse_count(cells[0]) &&
         std::ranges::adjacent_find(cells, falls) == cells.end();
}

// A table seen as a matrix, which may have names across its top and down its side.
class MatrixFrame {
 public:
  MatrixFrame(const Reading& reading, const TableSample& sample)
      : reading_(reading), sample_(sample), rows_(sample.rows), width_(rows_.back().cells.size()) {
    // A separator at the end of each line makes an empty column.
    const bool writes_zeros = rows_.back().filled() == rows_.back().width();
    while (writes_zeros && cells_in(rows_, width_ - 1).empty()) --width_;
    // A title has words, and is narrower or wider than the matrix, or above more words.
    while (rows_.size() > 1 && !is_entry(top()[0]) && !is_entry(top()[top().width() - 1]) &&
           (top().filled() == 1 || top().cells.size() + 1 < width_ || top().width() > width_ ||
            !is_entry(rows_[1][1])))
      rows_ = rows_.subspan(1);
    below_ = rows_.subspan(1);
    side_is_distinct_ = cells_in(below_, 0).size() == below_.size();
  }

  bool is_matrix() {
    if (width_ < 3 || below_.empty() || find_end_columns(top())) return false;
    if (repeats_its_names()) return true;
    if (!all_entries(is_entry)) {
      if (share_of(is_bit_digit, 1) > 0.5 && share_of(is_bit_digit, 2) > 0.5 &&
          (width_ >= 5 || share_of(is_bit_digit, 0) > 0.5))
        refuse_as_doubtful();
      return false;
    }
    // As an edge list, this would have every edge end at node 0 or node 1.
    const bool bits = all_entries(is_bit);
    const bool is_full =
        std::ranges::all_of(below_, [&](const Row& row) { return row.cells.size() >= width_; });
    if (bits && (width_ >= 5 || (is_full && rows_.size() >= width_ && share_of(is_bit, 0) == 1)))
      return true;
    if (!is_full) return false;
    if (is_table_of_counts()) return true;
    bool is_doubtful = width_ >= 6 && share_of(is_zero, 1) > 0.5;
    if (std::none_of(top().cells.begin() + 1, top().cells.end(), is_column_title)) {
      double zeros = 0;
      for (std::size_t column = 1; column < width_; ++column) zeros += share_of(is_zero, column);
      const bool is_sparse = 4 * zeros >= width_ - 1;
      // In an edge list, with or without row numbers, node 0 would have a good share of the edges.
      const bool has_zero_ends =
          is_sparse && std::min(share_of(is_zero, 1), share_of(is_zero, 2)) >= 0.1;
      if (is_two_mode() && has_zero_ends && side_is_distinct_ &&
          (width_ >= 5 || !is_entry(below_[0][0])))
        return true;
      is_doubtful |= is_two_mode() ? (has_zero_ends && !lists_pairs_once()) ||
                                         (is_sparse && width_ >= 5) || has_numbered_margins()
                                   : has_zero_ends && width_ >= 5;
    }
    if (rows_.size() <= width_ + 1 && find_margins()) {
      const auto all_pairs = [&](auto test) {
        for (std::size_t i = 0; i < std::min(size(), body().size()); ++i) {
          for (std::size_t j = 0; j <= i; ++j) {
            if (!test(i, j)) return false;
          }
        }
        return true;
      };
      const auto at = [&](auto i, auto j) { return matrix_entry(body()[i][j + has_side_]); };
      const bool names_match = has_top_ && has_side_ && all_pairs([&](auto i, auto /*j*/) {
                                 return column_name(i) == body()[i][0];
                               });
      const bool symmetric = all_pairs([&](auto i, auto j) { return at(i, j) == at(j, i); });
      const bool hollow = all_pairs([&](auto i, auto /*j*/) { return at(i, i).value_or(0) == 0; });
      const bool has_fractions =
          share_of([](auto cell) { return is_number(cell) && !is_integer(cell); }, 1) > 0;
      if (names_match || (size() >= 3 && hollow && (symmetric || bits))) return true;
      is_doubtful |=
          size() >= 5 ||
          (size() >= 3 && (hollow || symmetric || (bits && width_ > 3) || has_fractions));
    }
    if (is_doubtful) refuse_as_doubtful();
    return false;
  }

  TableLayout layout(Reading& reading) {
    constexpr std::string_view kOtherwise =
        "If rows and columns are different nodes, use --bipartite. If they are the same, give each "
        "node one row and one column of the same name, and remove totals and notes. For a list of "
        "edges, use --format edge-list";
    const bool is_square = find_margins();
    if (is_two_mode()) find_numbered_margins();
    if (body().empty() || size() == 0)
      reading.expected("the rows of an adjacency matrix", top().line);
    if (rows_.size() < sample_.rows.size())
      reading.note("title skipped: {}", excerpt(sample_.rows[0].line));
    if (has_top_) reading.report().header = trimmed(top().line);
    TableLayout layout = start_layout(reading, sample_.separator, body()[0]);
    layout.shape = TableLayout::Shape::kMatrix;
    layout.columns = {0, has_side_};
    auto& [side, across] = layout.margins;
    RowReader reader(reading.text_from(body()[0].line), sample_.separator, reading.comment_marks());
    for (Row row; reader.next(row);) {
      reading.budget().spend(cost::kItem);
      side.push_back(has_side_ ? std::string(row[0]) : std::to_string(side.size() + 1));
    }
    if (!is_two_mode() && !is_square) {
      reading.fail(
          fmt::format("this adjacency matrix has {} rows and {} columns: is it truncated? {}",
                      side.size(), size(), kOtherwise));
    }
    // QIIME's header is a comment that starts with "#OTU ID".
    const Row commented = is_two_mode() && has_side_ ? sample_.comment_above(top(), width_) : Row();
    bool are_defaults = true;
    reading.budget().spend(size(), cost::kItem);
    for (std::size_t j = 0; j < size(); ++j) {
      std::string_view name = has_top_ ? column_name(j) : commented[j + 1];
      across.push_back(has_top_ || !name.empty() ? std::string(name) : std::to_string(j + 1));
      // R and pandas number the columns that have no names.
      if (name.starts_with('V') || name.starts_with('X')) name.remove_prefix(1);
      are_defaults &= !has_top_ || parse_count(name) == j || parse_count(name) == j + 1;
    }
    if (!is_two_mode() && !has_side_) side = across;
    if (!is_two_mode() && !std::ranges::is_permutation(side, across)) {
      if (!are_defaults) {
        reading.fail_at(top().line, fmt::format("names other nodes than the rows of this adjacency "
                                                "matrix do. {}",
                                                kOtherwise));
      }
      across = side;
    }
    for (const int margin : {0, 1}) {
      const std::string last = plain_name(layout.margins[margin].back());
      if ((last == "total" || last == "sum" || last == "all") && reading.report().warnings.empty())
        reading.warn("{} was read as a node. If it holds totals, remove it from the file",
                     excerpt(layout.margins[margin].back()));
      for (std::string& name : layout.margins[margin])
        name.insert(0, is_two_mode() ? kSidePrefixes[margin] : "");
      if (const std::string fault = labels_fault(layout.margins[margin]); !fault.empty())
        reading.fail("in this adjacency matrix, the name " + fault);
    }
    return layout;
  }

 private:
  static bool is_zero(std::string_view cell) { return matrix_entry(cell) == 0; }
  static bool is_bit_digit(std::string_view cell) { return cell == "0" || cell == "1"; }
  bool is_two_mode() const { return reading_.choices().bipartite.value_or(false); }
  const Row& top() const { return rows_[0]; }
  std::span<const Row> body() const { return rows_.subspan(has_top_); }
  std::size_t size() const { return width_ - has_side_; }
  // R leaves out the corner.
  std::string_view column_name(std::size_t j) const {
    return top()[j + (has_side_ && top().cells.size() >= width_)];
  }

  template <typename Test>
  double share_of(Test test, std::size_t column) const {
    const auto passes = [&](const Row& row) { return test(row[column]); };
    return static_cast<double>(std::ranges::count_if(below_, passes)) / below_.size();
  }

  bool all_entries(bool (*test)(std::string_view)) const {
    return std::ranges::all_of(below_, [&](const Row& row) {
      return std::all_of(row.cells.begin() + 1, row.cells.end(), test);
    });
  }

  // Whether most of the words across the top also run down one side. This knows a matrix even with
  // a row of totals or a column of notes.
  bool repeats_its_names() const {
    const auto repeats_in = [&](std::size_t column) {
      CellSet side = cells_in(below_, column);
      const std::size_t names = side.size();
      if (names + 1 < below_.size() || share_a_cell(side, cells_in(below_, 1))) return false;
      for (const std::string_view name : top().cells) side.erase(name);
      const std::size_t repeated = names - side.size();
      return repeated >= 3 && 2 * repeated > std::min(top().filled(), names);
    };
    return std::ranges::none_of(top().cells, is_number) &&
           (repeats_in(0) || repeats_in(top().cells.size() - 1));
  }

  // Names down the side and across the top, with numbers between. As an edge list, each named node
  // would have one edge, to a number.
  bool is_table_of_counts() const {
    const auto names = std::span(top().cells).subspan(top().cells.size() < width_ ? 0 : 1);
    const bool has_corner = top().cells.size() < width_ || top()[0].empty();
    return side_is_distinct_ && !find_numbered_columns(top()) &&
           std::ranges::none_of(names, is_column_title) &&
           (has_corner || std::ranges::none_of(names, is_number)) &&
           (share_of(is_entry, 0) == 0 ? has_corner || width_ >= 4 : is_two_mode() && width_ >= 6);
  }

  // Small counts would repeat among many rows, whereas a list of edges has each pair once.
  bool lists_pairs_once() const {
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    for (const Row& row : below_) pairs.emplace(row[0], row[1]);
    return !side_is_distinct_ && below_.size() >= 20 && pairs.size() == below_.size();
  }

  // A name for each row, below names that are numbers or a series such as "m1" and "m2".
  bool has_numbered_margins() const {
    return side_is_distinct_ && !is_entry(top()[0]) &&
           (width_ >= 5 || (is_entry(top()[1]) ? width_ == 4 || is_node_word(top()[0])
                                               : continues_series(top()[1], top()[2])));
  }

  // Finds the names that words or a square shape reveal, and returns whether the rest is square.
  bool find_margins() {
    const std::int64_t rows = count_rows(reading_, top(), sample_.separator);
    const bool top_has_words = !std::all_of(top().cells.begin() + 1, top().cells.end(), is_entry);
    const bool top_is_distinct =
        CellSet(top().cells.begin(), top().cells.end()).size() >= top().width();
    const bool has_blank_corner =
        top().cells.size() + 1 == width_ || (top()[0].empty() && top().filled() + 1 == width_);
    const bool is_framed = top_is_distinct && side_is_distinct_ &&
                           (has_blank_corner || (rows == width_ && !is_entry(top()[0])));
    has_top_ = reading_.choices().header.value_or(top_has_words || is_framed ||
                                                  (rows == width_ + 1 && top_is_distinct));
    has_side_ = (!below_.empty() && share_of(is_entry, 0) < 1) || (is_framed && has_top_) ||
                (side_is_distinct_ && rows - has_top_ + 1 == width_);
    return rows - has_top_ == size();
  }

  // Where rows and columns are different nodes, the shape does not reveal names that are numbers.
  void find_numbered_margins() {
    const bool starts_with_word = !is_entry(top()[0]);
    if (!has_side_ && starts_with_word && side_is_distinct_) {
      std::vector<std::string_view> side;
      for (const Row& row : below_) side.push_back(row[0]);
      has_side_ = is_entry(top()[1]) || (side.size() >= 4 && rise_strictly(side)) ||
                  (is_node_word(top()[0]) && !continues_series(top()[0], top()[1]));
      if (has_side_) has_top_ = reading_.choices().header.value_or(true);
    }
    if (has_top_ || reading_.choices().header ||
        !rise_strictly(std::span(top().cells).subspan(starts_with_word ? 1 : 0)))
      return;
    if (!is_node_word(top()[0])) {
      reading_.fail_at(top().line,
                       "could name the columns or hold counts. Settle it with --header "
                       "yes or --header no");
    }
    has_top_ = true;
  }

  [[noreturn]] void refuse_as_doubtful() const {
    reading_.fail_at(top().line,
                     "could start an adjacency matrix or an edge list. Settle it with --format "
                     "adjacency-matrix, adding --bipartite if rows and columns are different "
                     "nodes, or with --format edge-list");
  }

  const Reading& reading_;
  const TableSample& sample_;
  // The sampled rows without titles, and the same without their first.
  std::span<const Row> rows_;
  std::span<const Row> below_;
  std::size_t width_;
  bool side_is_distinct_ = false;
  bool has_top_ = false;
  bool has_side_ = false;
};

}  // namespace

std::optional<double> matrix_entry(std::string_view cell) {
  if (cell.empty()) return 0;
  if (const auto number = parse_number(cell)) return number;
  const std::string word = lowered(cell);
  if (word == "true" || word == "false") return word == "true";
  return std::nullopt;
}

bool is_adjacency_matrix(const Reading& reading, const TableSample& sample) {
  return MatrixFrame(reading, sample).is_matrix();
}

TableLayout find_matrix_layout(Reading& reading, const TableSample& sample) {
  reading.report().format = "adjacency-matrix";
  return MatrixFrame(reading, sample).layout(reading);
}

}  // namespace qlp
