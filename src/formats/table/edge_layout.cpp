#include "formats/table/edge_layout.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "formats/table/checks.h"
#include "formats/table/column_names.h"
#include "formats/table/matrix_layout.h"
#include "formats/table/node_columns.h"
#include "formats/table/top.h"
#include "formats/text/scanning.h"
#include "formats/text/times.h"
#include "support/text.h"

namespace qlp {
namespace {

class EdgeLayoutFinder {
 public:
  EdgeLayoutFinder(Reading& reading, const TableSample& sample, const TableTop& top)
      : reading_(reading),
        choices_(reading.choices()),
        top_(top),
        rows_(std::span(sample.rows).subspan(top.rows)),
        width_(std::ranges::max_element(rows_, {}, &Row::width)->width()),
        profiles_(reading, rows_, sample.separator),
        layout_(start_layout(reading, sample.separator, rows_[0])) {}

  TableLayout find(FirstColumns first_columns) && {
    if (top_.header) layout_.names.assign(top_.header->cells.begin(), top_.header->cells.end());
    const bool is_shifted = top_.header && top_.rows > 0 && has_unheaded_row_names();
    if (is_shifted) layout_.names.insert(layout_.names.begin(), "");
    if (!choices_.time_column.empty()) find_time_columns();
    if (choices_.columns) {
      layout_.columns = {column(choices_.columns->front(), "--columns"),
                         column(choices_.columns->back(), "--columns")};
    } else if (top_.columns) {
      layout_.columns = {top_.columns->front() + is_shifted, top_.columns->back() + is_shifted};
      question_known_names(reading_, profiles_, layout_);
    } else if (first_columns == FirstColumns::kInDoubt) {
      refuse_other_shapes();
      const std::vector<std::size_t> open = open_columns();
      layout_.columns = open[1] < profiles_.size()
                            ? find_node_columns(reading_, profiles_, layout_, open)
                            : NodeColumns{open[0], open[1]};
    }
    settle_node_columns();

    if (top_.header && top_.rows > 0 && !is_number((*top_.header)[layout_.columns[0]]))
      layout_.header_line = top_.header->line;
    if (!choices_.columns) layout_.widest = widest_safe_row();
    for (const Condition& condition : choices_.where) {
      layout_.where.push_back(column(condition.column, "--where"));
      if (layout_.where.back() >= std::max(width_, layout_.names.size()))
        reading_.expected(fmt::format("a column {}, for --where", condition.column), rows_[0].line);
    }
    layout_.are_one_kind = first_columns == FirstColumns::kAreNodes;
    if (!layout_.are_one_kind) find_verdicts();
    return std::move(layout_);
  }

 private:
  // By name, or by number from 1.
  std::size_t column(std::string_view wanted, std::string_view option) const {
    const Row names{.cells = {layout_.names.begin(), layout_.names.end()}};
    if (const std::optional<std::size_t> found = find_column(wanted, names)) return *found;
    if (!top_.header) {
      reading_.fail(fmt::format("no header has the column {}, for {}. Give its number, from 1",
                                excerpt(wanted), option));
    }
    reading_.expected(fmt::format("the column {}, for {}", excerpt(wanted), option),
                      top_.header->line,
                      "The nearest is " + excerpt(nearest_word(wanted, layout_.names)));
  }

  // R's write.table puts a name before each row, and nothing above those names. But a header may
  // also leave out a last column of weights.
  bool has_unheaded_row_names() {
    const auto is_one_wider = [&](const Row& row) {
      return row.width() == layout_.names.size() + 1;
    };
    const ColumnProfile& first = profiles_[0];
    if (!std::ranges::all_of(rows_, is_one_wider) || first.values < rows_.size()) return false;
    if (top_.header->has_quotes && rows_[0].line.starts_with('"')) return true;
    if (first.kind != ColumnProfile::Kind::kWholeNumbers || width_ < 3) return false;
    const bool counts = rows_.size() >= 3 && first.counts_rows;
    if (counts && !is_number(rows_[0][1]) && !is_number(rows_[0][2])) return true;
    if (profiles_.are_partners({1, 2}) && (counts || !profiles_.are_partners({0, 1}))) return true;
    // The numbers of a subset of the rows have gaps.
    if ((counts || (first.ascends && rows_.size() >= 20)) && !chosen_columns(choices_, Row()))
      ask_for_columns(reading_, profiles_, layout_,
                      "the header has a name fewer than the rows need");
    return false;
  }

  void find_time_columns() {
    std::size_t next = column(choices_.time_column, kTimeColumn);
    layout_.time = {next++};
    if (is_number(rows_[0][next - 1])) return;
    for (const auto is_part : {is_clock, is_am_or_pm, is_zone}) {
      // Only a clock is followed by the other two.
      if (is_part != is_clock && rows_[0][layout_.time[0]].size() <= 10 && layout_.time.size() == 1)
        return;
      const CellSet cells = cells_in(rows_, next);
      if (2 * std::ranges::count_if(cells, is_part) <= cells.size() &&
          !(is_part == is_zone && plain_name(layout_.name(next)).ends_with("zone")))
        continue;
      // A zone that never changes does not affect the order, so it need not be one that we know.
      if (is_part == is_zone && cells.size() == 1 && !zone_offset(*cells.begin()) &&
          next < profiles_.size() && profiles_.labels(next) == 1)
        constant_zone_ = next;
      layout_.time.push_back(next++);
    }
  }

  void refuse_other_shapes() const {
    // PyTorch Geometric keeps the sources in one row and the targets in another. There may be a row
    // of weights too, and one that numbers the columns.
    const auto is_long = [&](const Row& row) {
      return row.width() == width_ &&
             std::all_of(row.cells.begin() + 1, row.cells.end(), is_number);
    };
    if (rows_.size() >= 2 && rows_.size() <= 4 && width_ > 2 * rows_.size() &&
        std::ranges::all_of(rows_, is_long)) {
      reading_.fail_at(
          rows_[0].line,
          fmt::format(
              "may have an edge in each column. If so, transpose the file; one without names "
              "as with numpy.savetxt(new, numpy.loadtxt(old{}).T, \"%d\"); if not, use "
              "--columns 1,2",
              is_blank(layout_.separator) ? ""
                                          : fmt::format(", delimiter=\"{}\"", layout_.separator)));
    }
    refuse_split_tuples(reading_, rows_, "--columns 1,2");
    // pandas writes a column of lists as "[1, 2, 5]".
    const CellSet nodes = cells_in(rows_, 0);
    const auto lists = std::ranges::count_if(rows_, [&](const Row& row) {
      const std::size_t begin = std::min(row[1].find_first_not_of("[{'"), row[1].size());
      const std::size_t end = row[1].find_first_of(",;|'", begin);
      return end != row.line.npos && nodes.contains(row[1].substr(begin, end - begin));
    });
    if (width_ == 2 && nodes.size() == rows_.size() && rows_.size() >= 5 &&
        2 * lists > rows_.size()) {
      reading_.fail_at(
          rows_[0].line,
          "starts a table whose second column lists several nodes. Give each edge a "
          "row, as pandas' explode does; or use --columns 1,2 if the lists are labels");
    }
    // In an adjacency list each node has one row, the rows vary in length, and all cells are nodes.
    const auto [narrowest, widest] = std::ranges::minmax_element(rows_, {}, &Row::width);
    if (top_.header || !layout_.time.empty() || narrowest->width() == width_ || width_ < 3 ||
        profiles_[0].values < rows_.size() ||
        std::ranges::any_of(rows_, [](const Row& row) { return row.filled() < row.width(); }))
      return;
    CellSet third = cells_in(rows_, 2);
    const std::size_t all = third.size();
    for (const Row& row : rows_) {
      for (const int side : {0, 1}) third.erase(row[side]);
    }
    if (2 * third.size() < all || (width_ > 4 && std::ranges::all_of(widest->cells, is_integer))) {
      reading_.fail_at(widest->line,
                       "could list a node's neighbours, or have a label that needs quotes. Use "
                       "--format adjacency-list, adding --bipartite if the neighbours are another "
                       "kind of node, or --columns 1,2 if the further cells are data");
    }
  }

  // The columns that are left without the time, the names of rows and empty margins. At least two.
  std::vector<std::size_t> open_columns() const {
    const auto is_row_name = [&](std::size_t column) {
      // pandas calls an index that it has read back "Unnamed: 0".
      const std::string name = layout_.name(column);
      return (column == 0 && top_.header && name.empty()) ||
             plain_name(name).starts_with("unnamed");
    };
    std::size_t first = 0;
    while (rows_[0].width() > first + 2 && is_row_name(first)) ++first;
    std::vector<std::size_t> open;
    std::vector<std::size_t> filled;
    for (std::size_t column = first; column < profiles_.size() || open.size() < 2; ++column) {
      if (std::ranges::count(layout_.time, column) > 0) continue;
      open.push_back(column);
      if (!layout_.name(column).empty() || !cells_in(rows_, column).empty())
        filled.push_back(column);
    }
    // An empty column is missing data, and no margin, if a weight would take its place.
    const auto is_numeric = [&](std::size_t column) {
      return whole_column(rows_, column, is_number);
    };
    return filled.size() >= 2 && (top_.header || (rows_.size() > 1 &&
                                                  is_numeric(filled[0]) == is_numeric(filled[1])))
               ? filled
               : open;
  }

  void settle_node_columns() {
    const auto [first, second] = layout_.columns;
    if (first == second) reading_.fail("--columns names one column twice");
    const auto shared = std::ranges::find_first_of(layout_.time, layout_.columns);
    if (shared != layout_.time.end() && shared == layout_.time.begin()) {
      reading_.fail(fmt::format(
          "column {} cannot hold both the times and nodes. Change time_column or columns",
          *shared + 1));
    }
    layout_.time.erase(shared, layout_.time.end());
    std::erase(layout_.time, constant_zone_);
    if (std::max(first, second) > 1)
      reading_.note("nodes from columns {} and {}", first + 1, second + 1);
    const std::array spaces{std::string(id_space(layout_.name(first))),
                            std::string(id_space(layout_.name(second)))};
    if (!choices_.bipartite && std::max(first, second) < profiles_.size() && !spaces[0].empty() &&
        !spaces[1].empty() && spaces[0] != spaces[1])
      layout_.bipartite = profiles_.share(layout_.columns) > 0;
    for (const int side : {0, 1})
      layout_.marks_missing[side] = marks_missing(layout_.columns[side]);
  }

  // A cell such as NA stands for no node if the column's other labels are all in quotes, all
  // numbers or all like "database:name". In MITAB, where most columns are optional, "-" always
  // does.
  bool marks_missing(std::size_t column) const {
    constexpr std::size_t kMitabColumns = 15;
    const auto all_labels = [&](auto test) {
      return std::ranges::all_of(rows_, [&](const Row& row) {
        return row[column].empty() || (!row.is_quoted(column) && is_missing_value(row[column])) ||
               test(row);
      });
    };
    const bool is_mitab = std::ranges::any_of(rows_, [&](const Row& row) {
      return row.cells.size() >= kMitabColumns &&
             std::count(row.cells.begin() + 2, row.cells.end(), "-") > 0;
    });
    return !all_labels([](const Row& /*row*/) { return false; }) &&
           (is_mitab || all_labels([&](const Row& row) { return row.is_quoted(column); }) ||
            all_labels([&](const Row& row) { return is_number(row[column]); }) ||
            all_labels([&](const Row& row) { return row[column].find(':') != row.line.npos; }));
  }

  std::size_t widest_safe_row() const {
    std::size_t narrowest = std::string_view::npos;
    for (const Row& row : rows_) {
      if (row.filled() >= 2) narrowest = std::min(narrowest, row.cells.size());
    }
    const bool has_free_text = std::ranges::any_of(rows_, [&](const Row& row) {
      return row.cells.size() == narrowest && !row[2].empty() && !is_number(row[2]);
    });
    if (top_.header) return std::max(top_.header->cells.size(), narrowest);
    return has_free_text ? std::string_view::npos : narrowest;
  }

  // Of the columns that no option speaks of, one of yes and no is taken if its name fits, if it is
  // the last, or if the table is narrow. Failing that, the weights are watched for zeros.
  void find_verdicts() {
    const auto is_verdict = [](std::string_view cell) {
      return cell.empty() || is_missing_value(cell) || parse_verdict(cell).has_value();
    };
    int best = 0;
    for (std::size_t column = 0; column < std::min<std::size_t>(width_, 64); ++column) {
      // NetworkX numbers the parallel edges of a multigraph in a column called "key".
      if (layout_.uses(column) || layout_.name(column) == "key") continue;
      int merit = column == std::ranges::max(layout_.columns) + 1 && width_ == column + 1 ? 1 : 0;
      if (whole_column(rows_, column, is_verdict)) {
        if (width_ <= 4 || column + 1 == width_) merit = cells_in(rows_, column).size() > 1 ? 3 : 2;
        if (suggests(layout_.name(column), NameRole::kVerdict) || marks_non_edges(layout_, column))
          merit = 4;
      }
      if (merit > best) layout_.verdicts = column;
      best = std::max(best, merit);
    }
  }

  Reading& reading_;
  const ReadChoices& choices_;
  const TableTop& top_;
  std::span<const Row> rows_;
  std::size_t width_;
  ColumnProfiles profiles_;
  TableLayout layout_;
  std::optional<std::size_t> constant_zone_;
};

}  // namespace

TableLayout find_edge_layout(Reading& reading, FirstColumns first_columns) {
  const TableSample sample = sample_table(reading);
  const ReadChoices& choices = reading.choices();
  if ((choices.format.empty() || choices.format == "csv") && !choices.columns &&
      choices.time_column.empty() && choices.where.empty() &&
      first_columns == FirstColumns::kInDoubt && is_adjacency_matrix(reading, sample))
    return find_matrix_layout(reading, sample);
  const TableTop top = find_table_top(reading, sample);
  if (top.rows == sample.rows.size()) {
    reading.fail_at(sample.rows.back().line,
                    "is a header with no edges below it. If it is an edge, use --header no");
  }
  return EdgeLayoutFinder(reading, sample, top).find(first_columns);
}

std::vector<std::string_view> edge_list_options() {
  return {"columns",  "where",     "header",    "separator",
          "comments", "bipartite", kTimeColumn, kTestShare};
}

}  // namespace qlp
