#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "formats/table/table_sample.h"

namespace qlp {

/// What a column holds, judging by the first rows. Missing values do not count.
struct ColumnProfile {
  /// Empty in most rows counts as empty.
  enum class Kind { kEmpty, kWholeNumbers, kFractions, kDates, kSymbols, kWords };

  Kind kind = Kind::kEmpty;
  /// 0, 1, 2, … or 1, 2, 3, …
  bool counts_rows = false;
  bool ascends = false;
  /// How many different cells it has.
  std::size_t labels = 0;
  /// Dates, or seconds since 1970.
  bool holds_times = false;
  /// Such as 2015, or 20150131.
  bool may_hold_years = false;
  /// Whole numbers that are all some step of 5 or more apart, as a clock's readings may be.
  bool has_steps = false;
  /// Whole numbers that lie so close together that two columns share some by chance.
  bool is_dense = false;
};

/// The different labels of two columns: how many are in both, and in either.
struct SharedLabels {
  double both = 0;
  double either = 0;

  double share() const { return either > 0 ? both / either : 0; }
};

/// What the first rows would be as edges between two columns.
struct EdgeSample {
  std::size_t loops = 0;
  /// Rows that have the same two cells as an earlier one.
  std::size_t repeats = 0;
  /// About how many there would be if one column were shuffled.
  double repeats_by_chance = 0;
  /// Whether each row has the next number and then a lower one, as of a child and its parent.
  bool is_tree = false;
};

/// The first few columns of a table. Labels are counted over the whole file, since the first rows
/// of a sorted one say little; beyond a thousand, the counts are estimates.
class ColumnProfiles {
 public:
  /// `rows` are those of the sample below its header. `reading` must outlive this object.
  ColumnProfiles(const Reading& reading, std::span<const Row> rows, char separator);

  std::size_t size() const { return profiles_.size(); }
  const ColumnProfile& operator[](std::size_t column) const { return profiles_[column]; }

  char separator() const { return separator_; }
  std::size_t rows() const { return rows_.size(); }

  EdgeSample as_edges(NodeColumns columns) const;
  /// The first call reads the file.
  SharedLabels shared(NodeColumns columns);
  double label_count(std::size_t column) { return shared({column, column}).either; }

 private:
  void sketch_labels();

  const Reading& reading_;
  std::span<const Row> rows_;
  char separator_;
  std::vector<ColumnProfile> profiles_;
  // For each column, the lowest hashes of its labels, ascending: a uniform sample of the labels
  // that is the same in every column (Broder's min-wise sketch).
  std::vector<std::vector<std::uint64_t>> sketches_;
};

/// Whether two columns share more labels than chance explains.
bool are_partners(ColumnProfiles& profiles, NodeColumns columns);
bool are_copies(const ColumnProfiles& profiles, NodeColumns columns);
/// As an id and a name of one node are.
bool are_one_to_one(ColumnProfiles& profiles, NodeColumns columns);

}  // namespace qlp
