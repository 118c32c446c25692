#include "formats/table/sample.h"

#include <map>
#include <optional>
#include <utility>

#include "formats/text/scanning.h"

namespace qlp {
namespace {

constexpr std::size_t kSampleRows = 1000;
constexpr std::size_t kSampleCells = 1 << 20;

TableSample sample_with(const Reading& reading, char separator) {
  TableSample sample{separator};
  RowReader reader(reading.text(), separator, reading.comment_marks());
  for (std::size_t cells = 0; sample.rows.size() < kSampleRows && cells < kSampleCells;) {
    Row row;
    if (!reader.next(row)) break;
    cells += row.cells.size();
    sample.rows.push_back(std::move(row));
  }
  sample.comments = reader.comments();
  return sample;
}

bool is_split(const Row& row) {
  return row.filled() >= 2 && row.first_broken >= 2;
}

std::size_t count_split(std::span<const Row> rows) {
  return std::ranges::count_if(rows, is_split);
}

bool splits_most(const TableSample& sample) {
  return !sample.rows.empty() && 2 * count_split(sample.body()) >= sample.body().size();
}

// How much the first two columns look like the ends of edges. Sharing a node counts for 1. A body
// of integers counts for more, and the more so the more full rows it has.
std::size_t likeness(const TableSample& sample) {
  if (whole_column(sample.body(), 0, is_integer) && whole_column(sample.body(), 1, is_integer)) {
    const std::size_t width = sample.width();
    return 1 + std::ranges::count_if(sample.rows, [&](const Row& row) {
             return row.width() == width && is_integer(row[0]) && is_integer(row[1]);
           });
  }
  return share_a_cell(cells_in(sample.rows, 0), cells_in(sample.rows, 1)) ? 1 : 0;
}

bool is_rectangular(const TableSample& sample) {
  const std::size_t width = sample.width();
  return std::ranges::all_of(sample.body(),
                             [&](const Row& row) { return row.width() == width && is_split(row); });
}

// A file edited by hand may have tabs on some lines and spaces on others.
bool mixes_tabs_and_spaces(const TableSample& tabs) {
  CellSet labels = cells_in(tabs.body(), 0);
  labels.merge(cells_in(tabs.body(), 1));
  const std::size_t width = tabs.width();
  bool mixed = false;
  bool below_top = false;
  for (const Row& row : tabs.rows) {
    if (is_split(row)) {
      if (row[0].find(' ') != row.line.npos || row[1].find(' ') != row.line.npos) return false;
      below_top = true;
    } else if (const Row words = split_line(row.line, kBlanks); words.width() == width) {
      mixed |= below_top || labels.contains(words[0]) || labels.contains(words[1]) ||
               (is_integer(words[0]) && is_integer(words[1]));
    }
  }
  return mixed;
}

// Of the separators that split most rows, the one that splits the most wins, and spaces come last.
// But a label or a weight may hold a separator too, so a later one wins if it gives a regular table
// that looks more like edges.
TableSample best_sample(const Reading& reading) {
  std::vector<TableSample> candidates;
  for (const char separator : kSeparators) {
    TableSample sample = sample_with(reading, separator);
    if (separator == kBlanks || splits_most(sample)) candidates.push_back(std::move(sample));
  }
  std::stable_sort(candidates.begin(), candidates.end() - 1, [](const auto& a, const auto& b) {
    return count_split(a.rows) > count_split(b.rows);
  });
  TableSample* best = candidates.data();
  for (TableSample& other : candidates) {
    if (likeness(other) > likeness(*best) && is_rectangular(other)) best = &other;
  }
  if (best->separator == '\t' && mixes_tabs_and_spaces(*best)) best = &candidates.back();
  if (count_split(best->body()) == best->body().size()) return std::move(*best);
  // Labels often hold "::", so it separates only what could not be read otherwise.
  TableSample colons = sample_with(reading, kDoubleColon);
  return std::move(!colons.rows.empty() && is_rectangular(colons) ? colons : *best);
}

}  // namespace

std::size_t TableSample::width() const {
  std::map<std::size_t, int> counts;
  for (const Row& row : body()) {
    if (row.width() > 1) ++counts[row.width()];
  }
  if (counts.empty()) return 1;
  return std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })
      ->first;
}

Row TableSample::comment_above(const Row& row, std::size_t cells) const {
  Row names;
  for (const std::string_view comment : comments) {
    if (comment.data() < row.line.data()) names = split_line(comment.substr(1), separator);
  }
  return separator != kBlanks && names.filled() == cells ? std::move(names) : Row();
}

TableSample sample_table(Reading& reading, std::optional<char> separator) {
  if (reading.choices().separator) separator = reading.choices().separator;
  TableSample sample = separator ? sample_with(reading, *separator) : best_sample(reading);
  if (sample.rows.empty()) {
    reading.fail(sample.comments.empty()
                     ? "every cell is empty"
                     : "every line is a comment. If labels start with # or %, use --comments none");
  }
  reading.note("{}-separated", separator_name(sample.separator));
  return sample;
}

TableLayout start_layout(const Reading& reading, char separator, const Row& first) {
  return {.separator = separator,
          .offset = static_cast<std::size_t>(first.line.data() - reading.text().data()),
          .first_line = reading.line_of(first.line),
          .bipartite = reading.choices().bipartite.value_or(false)};
}

void refuse_split_tuples(const Reading& reading, std::span<const Row> rows,
                         std::string_view option) {
  const auto opens = [](std::string_view cell) {
    return cell.find_first_of("([{") == 0 && cell.find_first_of(")]}") == std::string_view::npos;
  };
  if (!whole_column(rows, 0, opens)) return;
  reading.fail_at(rows[0].line,
                  fmt::format("has a separator inside brackets. Remove brackets that surround an "
                              "edge, and quote labels such as \"(1, 2)\". To split the brackets "
                              "all the same, use {}",
                              option));
}

CellSet cells_in(std::span<const Row> rows, std::size_t column) {
  CellSet cells;
  for (const Row& row : rows) {
    if (!row[column].empty()) cells.insert(row[column]);
  }
  return cells;
}

bool share_a_cell(const CellSet& a, const CellSet& b) {
  return std::ranges::any_of(a, [&](std::string_view cell) { return b.contains(cell); });
}

std::int64_t count_rows(const Reading& reading, const Row& first, char separator) {
  RowReader reader(reading.text_from(first.line), separator, reading.comment_marks());
  std::int64_t count = 0;
  for (Row row; reader.next(row);) ++count;
  return count;
}

}  // namespace qlp
