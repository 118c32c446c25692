#include "formats/table/node_columns.h"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "formats/table/column_names.h"
#include "formats/text/scanning.h"

namespace qlp {
namespace {

using Kind = ColumnProfile::Kind;

struct Doubt {
  std::string reason;
  bool stops = true;
};

// Judges whether the first two of some columns are plainly the nodes.
class ColumnJudge {
 public:
  ColumnJudge(ColumnProfiles& profiles, const TableLayout& layout,
              std::span<const std::size_t> open)
      : profiles_(profiles),
        layout_(layout),
        first_{open[0], open[1]},
        edges_(profiles.pair(first_)),
        rows_(profiles.rows().size()),
        has_further_(open.size() > 2) {
    for (const std::size_t column : open.subspan(2)) {
      if (could_be_nodes(column)) others_.push_back(column);
    }
  }

  std::optional<Doubt> doubt() const {
    const auto [a, b] = first_;
    for (const int side : {0, 1}) {
      if (const char* fact = disproof(side)) return about(side, fact);
    }
    if (others_.empty() || (is_node_word(layout_.name(a)) && is_node_word(layout_.name(b))))
      return std::nullopt;
    std::optional<Doubt> found = suspicion(0);
    if (!found) found = suspicion(1);
    const std::optional<NodeColumns> rival = find_rival(found.has_value());
    // Row numbers share some labels with any nodes that are numbered.
    if (!rival && (!found || (profiles_.are_partners(first_) &&
                              (!profiles_[a].counts_rows || profiles_.share(first_) >= 0.6))))
      return std::nullopt;
    if (rival && (!found || !found->stops)) {
      found = {fmt::format("columns {} and {} share more labels than columns {} and {}",
                           (*rival)[0] + 1, (*rival)[1] + 1, a + 1, b + 1),
               found || !is_node_word(layout_.name(a))};
    }
    const bool shares_words = rival && profiles_[(*rival)[0]].kind == Kind::kWords;
    found->stops = shares_words || (found->stops && !are_like_edges(rival));
    return found;
  }

 private:
  // Ratings have at most five values, and a file may be in the order of its times. After a time, we
  // are less sure of the first two columns, so that fewer values are enough.
  bool could_be_nodes(std::size_t column) const {
    const ColumnProfile& profile = profiles_[column];
    const std::string name = layout_.name(column);
    if (suggests(name, NameRole::kData) || suggests(name, NameRole::kAmount) || profile.values < 2)
      return false;
    return profile.kind == Kind::kWords ||
           (profile.kind == Kind::kWholeNumbers && !profile.may_be_times &&
            profile.values > (first_[0] > 0 || !layout_.time.empty() ? 2 : 5) &&
            (!profile.ascends || profiles_[first_[0]].counts_rows));
  }

  // What shows that one of the two columns holds no nodes, or nothing.
  const char* disproof(int side) const {
    const ColumnProfile& own = profiles_[first_[side]];
    const std::string name = layout_.name(first_[side]);
    if (suggests(name, NameRole::kData) && suggests(name, NameRole::kTime))
      return "holds times, and no two others are plainly nodes";
    if (suggests(name, NameRole::kData) || (suggests(name, NameRole::kAmount) && !others_.empty()))
      return "has a name for data";
    if (!has_further_) return nullptr;
    if (own.kind == Kind::kSymbols) return "holds only symbols";
    if (side == 0 && suggests(name, NameRole::kIndex) && own.values == rows_)
      return "numbers the rows";
    if (!others_.empty() && 10 * own.empty > rows_) return "is often empty";
    const bool starts_log =
        side == 0 && own.may_be_times && own.ascends && profiles_[first_[1]].kind == Kind::kWords;
    if ((own.kind == Kind::kTimes || own.kind == Kind::kFractions || starts_log) &&
        !is_node_word(name) && !profiles_.are_partners(first_))
      return "may hold times or amounts";
    const std::size_t pairs = rows_ - edges_.repeats;
    if (side == 1 && !others_.empty() &&
        (edges_.loops == rows_ ||
         (edges_.repeats >= 3 && pairs >= 3 && pairs == profiles_[first_[0]].values &&
          profiles_.share(first_) < 0.3)))
      return "only describes the column before it";
    return nullptr;
  }

  // What makes one of the two columns look like something else, if another could take its place.
  std::optional<Doubt> suspicion(int side) const {
    const std::size_t column = first_[side];
    const ColumnProfile& own = profiles_[column];
    const ColumnProfile& partner = profiles_[first_[1 - side]];
    const auto another = [&](Kind kind, std::size_t least_values = 6) {
      return std::ranges::any_of(others_, [&](std::size_t other) {
        return profiles_[other].kind == kind && profiles_[other].values >= least_values;
      });
    };
    if (!another(Kind::kWords) && !another(Kind::kWholeNumbers)) return std::nullopt;
    if (side == 0 && own.values == rows_ && (rows_ >= 10 || own.counts_rows) &&
        (own.ascends || !profiles_.are_partners(first_)) &&
        profiles_.labels(column) > 0.9 * profiles_.rows_in_file())
      return about(side, "has another value in every row, as an id of rows has");
    if ((own.may_be_times || own.may_be_years) && !is_node_word(layout_.name(column)))
      return about(side, "may hold times",
                   another(Kind::kWords) ||
                       (own.may_be_times && (own.ascends || 10 * own.values > 9 * rows_)));
    if (own.kind != partner.kind && another(partner.kind, std::max<std::size_t>(own.values, 6)))
      return about(side, "is unlike the columns around it");
    // Beside numbers, a few values may well be users, with their items and some amount.
    const bool has_words = another(Kind::kWords) && partner.values < rows_;
    if (own.values * own.values <= rows_ && (has_words || edges_.repeats > 0) &&
        profiles_.labels(column) * profiles_.labels(column) <= profiles_.rows_in_file())
      return about(side, "has few values, as layers and relations have",
                   has_words && edges_.repeats > 0);
    return std::nullopt;
  }

  Doubt about(int side, std::string_view fact, bool stops = true) const {
    return {fmt::format("column {} {}", first_[side] + 1, fact), stops};
  }

  // Two columns that share more of their labels than the first two do: clearly more, unless one of
  // those is suspect anyway.
  std::optional<NodeColumns> find_rival(bool is_suspect) const {
    if (layout_.bipartite) return std::nullopt;
    std::vector<std::size_t> columns{first_[0], first_[1]};
    columns.insert(columns.end(), others_.begin(), others_.end());
    // Weights beside words can have no partner, which spares reading the whole file.
    if (std::ranges::none_of(others_, [&](std::size_t other) {
          const auto kind_of = [&](std::size_t column) { return profiles_[column].kind; };
          return std::ranges::count(columns, kind_of(other), kind_of) > 1;
        }))
      return std::nullopt;
    const auto [fewer, more] =
        std::minmax({profiles_.labels(first_[0]), profiles_.labels(first_[1])});
    std::optional<NodeColumns> rival;
    double best = (is_suspect ? 1 : 1.5) * profiles_.share(first_);
    for (std::size_t j = 2; j < columns.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        const NodeColumns pair{columns[i], columns[j]};
        // Two further columns with few labels hold the classes of the nodes, or two amounts.
        if ((i >= 2 && profiles_.labels(pair[0]) < (is_suspect ? fewer / 2 : more)) ||
            !profiles_.are_partners(pair))
          continue;
        // A duration may equal a node's number, but nobody is in contact with themselves.
        if (!layout_.time.empty() && edges_.loops > 0 && profiles_.pair(pair).loops == 0 &&
            profiles_.share(pair) > 0.8 * profiles_.share(first_))
          return pair;
        if (profiles_.share(pair) <= best) continue;
        best = profiles_.share(pair);
        rival = pair;
      }
    }
    return rival;
  }

  // Unrelated columns meet by chance, which gives loops and repeats. A list of edges avoids both.
  bool are_like_edges(std::optional<NodeColumns> rival) const {
    const PairProfile other = profiles_.pair(rival.value_or(NodeColumns{first_[0], others_[0]}));
    const bool has_accidents = other.loops + other.repeats > 0;
    if (edges_.repeats == 0 && edges_.repeats_by_chance >= (has_accidents ? 2 : 4)) return true;
    const bool is_tree =
        edges_.descends && profiles_[first_[0]].values == rows_ && profiles_.share(first_) >= 0.1;
    return (is_tree && (!rival || other.loops > 0 || !profiles_[first_[0]].counts_rows)) ||
           (rival && other.loops >= 2 &&
            3 * other.loops * profiles_[rival->back()].values >= rows_);
  }

  ColumnProfiles& profiles_;
  const TableLayout& layout_;
  NodeColumns first_;
  PairProfile edges_;
  std::size_t rows_;
  bool has_further_;
  // The further columns that could hold nodes.
  std::vector<std::size_t> others_;
};

// The two columns that follow leading times, if they are plainly nodes.
std::optional<NodeColumns> nodes_after_times(ColumnProfiles& profiles, const TableLayout& layout,
                                             std::span<const std::size_t> open) {
  const std::size_t all = open.size();
  bool is_sure = true;
  for (; open.size() > 2; open = open.subspan(1)) {
    const ColumnProfile& profile = profiles[open[0]];
    if (suggests(layout.name(open[0]), NameRole::kTime) || profile.kind == Kind::kTimes) continue;
    if (open.size() < all || !profile.may_be_times || !profile.ascends) break;
    is_sure = false;
  }
  if (open.size() == all) return std::nullopt;
  // A sure time may be followed by a node, something about it, and then the node's partner.
  std::vector<std::size_t> columns(open.begin(), open.end());
  for (std::size_t second = 1; second < (is_sure ? columns.size() : 2); ++second) {
    std::swap(columns[1], columns[second]);
    const NodeColumns next{columns[0], columns[1]};
    const auto both = [&](auto test) { return second == 1 && std::ranges::all_of(next, test); };
    // Ids can look like times. Then an item and its rating are sometimes equal, but the two ends of
    // a contact never are.
    const bool are_nodes =
        is_sure ? profiles.are_partners(next) ||
                      both([&](auto column) { return profiles[column].kind == Kind::kWords; }) ||
                      both([&](auto column) { return is_node_word(layout.name(column)); })
                : layout.names.empty() && !layout.bipartite && profiles.are_partners(next) &&
                      (!profiles[next[0]].is_dense || profiles.pair(next).loops == 0);
    if (are_nodes && (second == 1 || !profiles[next[1]].is_dense) &&
        !ColumnJudge(profiles, layout, columns).doubt())
      return next;
  }
  return std::nullopt;
}

void raise_doubt(Reading& reading, const ColumnProfiles& profiles, const TableLayout& layout,
                 NodeColumns columns, const Doubt& doubt) {
  if (doubt.stops) ask_for_columns(reading, profiles, layout, doubt.reason);
  reading.warn("columns {} and {} were read as the nodes, though {}. Name the two with --columns",
               columns[0] + 1, columns[1] + 1, doubt.reason);
}

}  // namespace

NodeColumns find_node_columns(Reading& reading, ColumnProfiles& profiles, const TableLayout& layout,
                              const std::vector<std::size_t>& open) {
  if (const auto next = nodes_after_times(profiles, layout, open)) return *next;
  const NodeColumns first{open[0], open[1]};
  if (const auto doubt = ColumnJudge(profiles, layout, open).doubt())
    raise_doubt(reading, profiles, layout, first, *doubt);
  return first;
}

void question_known_names(Reading& reading, ColumnProfiles& profiles, const TableLayout& layout) {
  const auto [source, target] = layout.columns;
  if (std::max(source, target) >= profiles.size()) return;
  const std::string name = plain_name(layout.name(source));
  const std::size_t rows = profiles.rows().size();
  const std::size_t values = profiles[source].values;
  const std::size_t most = std::max(values, profiles[target].values);
  const auto has_far_more_values = [&](std::size_t column) {
    return 2 * most < profiles[column].values && profiles[column].values < rows &&
           !suggests(layout.name(column), NameRole::kTime) && !layout.uses(column);
  };
  std::optional<Doubt> doubt;
  if (name == "start" && target == source + 1 && target + 2 < profiles.size() &&
      (profiles[source].may_be_times || profiles[source].kind == Kind::kTimes ||
       profiles.are_partners({target + 1, target + 2}))) {
    doubt = {"start and end may be times"};
  } else if (name == "source" && 0 < target && target < source && values * values <= rows + 10 &&
             !profiles.are_partners(layout.columns)) {
    doubt = {"source may name where the data came from"};
  } else if (most * most <= rows && has_far_more_values(0) && has_far_more_values(1)) {
    doubt = {"the named columns may hold the classes of columns 1 and 2",
             profiles.are_partners({0, 1})};
  }
  if (doubt) raise_doubt(reading, profiles, layout, layout.columns, *doubt);
}

void ask_for_columns(const Reading& reading, const ColumnProfiles& profiles,
                     const TableLayout& layout, std::string_view reason) {
  constexpr std::size_t kMostShown = 50;
  const std::span<const Row> rows = profiles.rows();
  const std::size_t width = std::ranges::max_element(rows, {}, &Row::width)->width();
  const auto line = [](auto column, auto name, auto example, auto values) {
    return fmt::format("\n  {:>6}  {:<20}  {:<20}  {}", column, name, example, values);
  };
  std::string table = line("column", "name", "example", "values in " + counted(rows.size(), "row"));
  for (std::size_t column = 0; column < std::min(width, kMostShown); ++column) {
    const auto filled =
        std::ranges::find_if(rows, [&](const Row& row) { return !row[column].empty(); });
    table +=
        line(column + 1, layout.names.empty() ? "" : excerpt(layout.name(column)),
             filled == rows.end() ? "" : excerpt((*filled)[column]), cells_in(rows, column).size());
  }
  reading.fail(fmt::format(
      "the node columns are in doubt, since {}:{}\nName the two that hold nodes with --columns "
      "A,B. "
      "If no two do, as in Cytoscape's table of edges, export the network as SIF or GraphML",
      reason, table));
}

}  // namespace qlp
