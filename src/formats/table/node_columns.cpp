#include "formats/table/node_columns.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

using Kind = ColumnProfile::Kind;

struct Doubt {
  std::string reason;
  // Otherwise the doubt is only a warning.
  bool stops = true;
};

Doubt doubt_about(std::size_t column, std::string_view fact, bool stops = true) {
  return {fmt::format("column {} {}", column + 1, fact), stops};
}

void raise_doubt(EdgeTable& table, NodeColumns columns, const Doubt& doubt) {
  if (doubt.stops) ask_for_columns(table, doubt.reason);
  table.reading.warn(
      "columns {} and {} were read as the nodes, though {}. Name the two with --columns",
      columns[0] + 1, columns[1] + 1, doubt.reason);
}

// Judges whether `a` and `b`, the first two of the open columns, are plainly the nodes.
struct ColumnJudge {
  EdgeTable& table;
  std::span<const std::size_t> open;
  const std::vector<ColumnProfile>& profiles = table.profiles;
  std::size_t rows = table.rows.size();
  std::size_t a = open[0];
  std::size_t b = open[1];
  PairProfile edges = table.pair({a, b});
  // The further columns that could hold nodes.
  std::vector<std::size_t> others;

  std::optional<Doubt> doubt() {
    for (const std::size_t column : open.subspan(2)) {
      if (could_be_nodes(column)) others.push_back(column);
    }
    for (const std::size_t column : {a, b}) {
      if (const char* fact = disproof(column)) return doubt_about(column, fact);
    }
    if (others.empty() || (is_named_as_node(a) && is_named_as_node(b))) return std::nullopt;
    std::optional<Doubt> found = suspicion(a, b);
    if (!found) found = suspicion(b, a);
    const std::optional<NodeColumns> rival = find_rival(found.has_value());
    // Row numbers share some labels with any nodes that are numbered, so they need a higher share.
    if (!rival && (!found || (table.are_partners({a, b}) &&
                              (!profiles[a].counts_rows || table.share({a, b}) >= 0.6))))
      return std::nullopt;
    if (rival && (!found || !found->stops)) {
      found = {fmt::format("columns {} and {} share more labels than columns {} and {}",
                           rival->front() + 1, rival->back() + 1, a + 1, b + 1),
               found || !is_named_as_node(a)};
    }
    const bool shares_words = rival && profiles[rival->front()].kind == Kind::kWords;
    found->stops = shares_words || (found->stops && !are_like_edges(rival));
    return found;
  }

  bool is_named(std::size_t column, NameRole role) const {
    return suggests(table.layout.name(column), role);
  }
  bool is_named_as_node(std::size_t column) const {
    return is_node_word(table.layout.name(column));
  }

  // Numbers with at most five values are taken for ratings, and rising numbers for times. After a
  // time column, `a` and `b` are less sure to be nodes, so three values are enough to compete.
  bool could_be_nodes(std::size_t column) const {
    const ColumnProfile& own = profiles[column];
    if (is_named(column, NameRole::kData) || is_named(column, NameRole::kAmount)) return false;
    if (own.kind == Kind::kWords) return own.values > 1;
    return own.kind == Kind::kWholeNumbers && !own.may_be_times &&
           own.values > (a > 0 || !table.layout.time.empty() ? 2 : 5) &&
           (!own.ascends || profiles[a].counts_rows);
  }

  // The fact that shows that `a` or `b` holds no nodes, or null.
  const char* disproof(std::size_t column) const {
    const ColumnProfile& own = profiles[column];
    if (is_named(column, NameRole::kData) && is_named(column, NameRole::kTime))
      return "holds times, and no two others are plainly nodes";
    if (is_named(column, NameRole::kData) ||
        (is_named(column, NameRole::kAmount) && !others.empty()))
      return "has a name for data";
    if (open.size() == 2) return nullptr;
    if (own.kind == Kind::kSymbols) return "holds only symbols";
    if (column == a && is_named(a, NameRole::kIndex) && own.values == rows)
      return "numbers the rows";
    const bool starts_log =
        column == a && own.may_be_times && own.ascends && profiles[b].kind == Kind::kWords;
    if ((own.kind == Kind::kTimes || own.kind == Kind::kFractions || starts_log) &&
        !is_named_as_node(column) && !table.are_partners({a, b}))
      return "may hold times or amounts";
    if (others.empty()) return nullptr;
    if (10 * own.empty > rows) return "is often empty";
    const std::size_t pairs = rows - edges.repeats;
    const bool follows_a = edges.repeats >= 3 && pairs >= 3 && pairs == profiles[a].values;
    if (column == b && (edges.loops == rows || (follows_a && table.share({a, b}) < 0.3)))
      return "only describes the column before it";
    return nullptr;
  }

  // What makes `a` or `b` look like something else, if another column could take its place.
  std::optional<Doubt> suspicion(std::size_t column, std::size_t partner) const {
    const ColumnProfile& own = profiles[column];
    const auto has_other = [&](Kind kind, std::size_t least_values = 0) {
      return std::ranges::any_of(others, [&](std::size_t other) {
        return profiles[other].kind == kind && profiles[other].values > 5 &&
               profiles[other].values >= least_values;
      });
    };
    if (!has_other(Kind::kWords) && !has_other(Kind::kWholeNumbers)) return std::nullopt;
    if (column == a && own.values == rows && (rows >= 10 || own.counts_rows) &&
        (own.ascends || !table.are_partners({a, b})) &&
        table.labels(a) > 0.9 * table.rows_in_file())
      return doubt_about(a, "has another value in every row, as an id of rows has");
    const bool is_like_log = own.may_be_times && (own.ascends || 10 * own.values > 9 * rows);
    if ((own.may_be_times || own.may_be_years) && !is_named_as_node(column))
      return doubt_about(column, "may hold times", has_other(Kind::kWords) || is_like_log);
    if (own.kind != profiles[partner].kind && has_other(profiles[partner].kind, own.values))
      return doubt_about(column, "is unlike the columns around it");
    // Beside numbers, a few values may well be users, with their items and some amount.
    const bool has_words = has_other(Kind::kWords) && profiles[partner].values < rows;
    if (own.values * own.values <= rows && (has_words || edges.repeats > 0) &&
        table.labels(column) * table.labels(column) <= table.rows_in_file())
      return doubt_about(column, "has few values, as layers and relations have",
                         has_words && edges.repeats > 0);
    return std::nullopt;
  }

  // Two columns whose share of labels is above that of `a` and `b`. It must be 1.5 times as high,
  // unless `a` or `b` is suspect.
  std::optional<NodeColumns> find_rival(bool is_suspect) const {
    std::vector<std::size_t> columns{a, b};
    columns.insert(columns.end(), others.begin(), others.end());
    std::optional<NodeColumns> rival;
    for (std::size_t j = 2; j < columns.size() && !table.layout.bipartite; ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        const NodeColumns pair{columns[i], columns[j]};
        if (!table.are_partners(pair)) continue;
        // Two further columns with few labels hold the classes of the nodes, or two amounts.
        const auto [fewer, more] = std::minmax({table.labels(a), table.labels(b)});
        if (i >= 2 && table.labels(pair[0]) < (is_suspect ? fewer / 2 : more)) continue;
        // A duration may equal a node's number, but nobody is in contact with themselves.
        if (!table.layout.time.empty() && edges.loops > 0 && table.pair(pair).loops == 0 &&
            table.share(pair) > 0.8 * table.share({a, b}))
          return pair;
        const double least =
            rival ? table.share(*rival) : (is_suspect ? 1 : 1.5) * table.share({a, b});
        if (table.share(pair) > least) rival = pair;
      }
    }
    return rival;
  }

  // Unrelated columns meet by chance, which gives loops and repeats. A list of edges avoids both.
  bool are_like_edges(std::optional<NodeColumns> rival) const {
    const PairProfile other = table.pair(rival.value_or(NodeColumns{a, others[0]}));
    const bool has_accidents = other.loops + other.repeats > 0;
    if (edges.repeats == 0 && edges.repeats_by_chance >= (has_accidents ? 2 : 4)) return true;
    const bool is_tree = edges.descends && profiles[a].values == rows && table.share({a, b}) >= 0.1;
    return (is_tree && (!rival || other.loops > 0 || !profiles[a].counts_rows)) ||
           (rival && other.loops >= 2 && 3 * other.loops * profiles[rival->back()].values >= rows);
  }
};

// The two columns that follow leading times, if they are plainly nodes.
std::optional<NodeColumns> nodes_after_times(EdgeTable& table, std::span<const std::size_t> open) {
  const std::vector<ColumnProfile>& profiles = table.profiles;
  const TableLayout& layout = table.layout;
  std::vector<std::size_t> rest(open.begin(), open.end());
  bool is_sure = true;
  for (; rest.size() > 2; rest.erase(rest.begin())) {
    const ColumnProfile& own = profiles[rest[0]];
    if (suggests(layout.name(rest[0]), NameRole::kTime) || own.kind == Kind::kTimes) continue;
    if (rest[0] != open[0] || !own.may_be_times || !own.ascends) break;
    is_sure = false;
  }
  if (rest[0] == open[0]) return std::nullopt;
  // A sure time may be followed by a node, something about the node, and then the node's partner.
  for (std::size_t second = 1; second < (is_sure ? rest.size() : 2); ++second) {
    std::swap(rest[1], rest[second]);
    const NodeColumns next{rest[0], rest[1]};
    const auto both = [&](auto test) { return second == 1 && std::ranges::all_of(next, test); };
    // A column that only looks like times may hold user ids, before items and ratings. An item and
    // its rating are sometimes equal, but the two ends of a contact never are.
    const bool are_nodes =
        is_sure ? table.are_partners(next) ||
                      both([&](auto column) { return profiles[column].kind == Kind::kWords; }) ||
                      both([&](auto column) { return is_node_word(layout.name(column)); })
                : layout.names.empty() && !layout.bipartite && table.are_partners(next) &&
                      (!profiles[next[0]].is_dense || table.pair(next).loops == 0);
    if (are_nodes && (second == 1 || !profiles[next[1]].is_dense) &&
        !ColumnJudge{table, rest}.doubt())
      return next;
  }
  return std::nullopt;
}

}  // namespace

NodeColumns find_node_columns(EdgeTable& table, std::span<const std::size_t> open) {
  const NodeColumns first{open[0], open[1]};
  if (first[1] >= table.profiles.size()) return first;
  if (const auto next = nodes_after_times(table, open)) return *next;
  if (const auto doubt = ColumnJudge{table, open}.doubt()) raise_doubt(table, first, *doubt);
  return first;
}

void question_known_names(EdgeTable& table) {
  const std::vector<ColumnProfile>& profiles = table.profiles;
  const TableLayout& layout = table.layout;
  const auto [source, target] = layout.columns;
  if (std::max(source, target) >= profiles.size()) return;
  const auto raise = [&](const char* reason, bool stops) {
    raise_doubt(table, layout.columns, {reason, stops});
  };
  const std::string name = plain_name(layout.name(source));
  const std::size_t rows = table.rows.size();
  const std::size_t values = profiles[source].values;
  if (name == "start" && target == source + 1 && target + 2 < profiles.size() &&
      (profiles[source].may_be_times || profiles[source].kind == Kind::kTimes ||
       table.are_partners({target + 1, target + 2})))
    raise("start and end may be times", true);
  if (name == "source" && 0 < target && target < source && values * values <= rows + 10 &&
      !table.are_partners(layout.columns))
    raise("source may name where the data came from", true);
  const std::size_t most = std::max(values, profiles[target].values);
  const auto has_far_more_values = [&](std::size_t column) {
    return 2 * most < profiles[column].values && profiles[column].values < rows &&
           !suggests(layout.name(column), NameRole::kTime) && !layout.uses(column);
  };
  if (most * most <= rows && has_far_more_values(0) && has_far_more_values(1))
    raise("the named columns may hold the classes of columns 1 and 2", table.are_partners({0, 1}));
  // In "name,friend1,friend2,friend3", the names fit the ends of edges only by accident. R's
  // "V1,V2,V3" is no such series.
  if (source == 0 || layout.name(source - 1).empty() || name.size() <= 2) return;
  if (continues_series(name, plain_name(layout.name(target + 1))) ||
      (suggests(name, NameRole::kRelative) && table.are_partners({source - 1, source})))
    raise("rows may list neighbours, which --format adjacency-list --header yes would read", false);
}

void ask_for_columns(const EdgeTable& table, std::string_view reason) {
  table.reading.fail(
      "the node columns are in doubt, since {}:{}\nName the two that hold nodes with --columns "
      "A,B. "
      "If no two do, as in Cytoscape's table of edges, export the network as SIF or GraphML",
      reason, table.list_of_columns());
}

}  // namespace qlp
