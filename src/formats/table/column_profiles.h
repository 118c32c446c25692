#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "formats/table/sample.h"

namespace qlp {

/// What a column holds, judging by the first rows. Missing values do not count.
struct ColumnProfile {
  /// A column that is empty in most rows counts as empty. Times are dates and clocks.
  enum class Kind { kEmpty, kWholeNumbers, kFractions, kTimes, kSymbols, kWords };

  Kind kind = Kind::kEmpty;
  /// How many different cells it has, and how many empty ones.
  std::size_t values = 0;
  std::size_t empty = 0;
  bool ascends = false;
  /// 0, 1, 2, … or 1, 2, 3, …
  bool counts_rows = false;
  /// Seconds since 1970, or numbers that rise in steps of 5 or more, as a clock's readings
  /// do.
  bool may_be_times = false;
  bool may_be_years = false;
  bool has_steps = false;
  /// Whole numbers that lie so close together that two columns share some by chance.
  bool is_dense = false;
};

/// What the first rows would be as edges between two columns.
struct PairProfile {
  std::size_t loops = 0;
  /// Rows that have the same two cells as an earlier row.
  std::size_t repeats = 0;
  /// About how many repeats there would be if one column were shuffled.
  double repeats_by_chance = 0;
  /// Whether each row has a number and then a lower one, as of a child and its parent.
  bool descends = true;
};

/// The first few columns of a table.
class ColumnProfiles {
 public:
  /// `rows` are those of the sample below its header. `reading` must outlive this object.
  ColumnProfiles(const Reading& reading, std::span<const Row> rows, char separator);

  std::size_t size() const { return profiles_.size(); }
  const ColumnProfile& operator[](std::size_t column) const { return profiles_[column]; }
  std::span<const Row> rows() const { return rows_; }
  PairProfile pair(NodeColumns columns) const;

  // The first rows of a sorted file say little about its labels, so the first call of any of these
  // reads the whole file. Beyond a thousand labels, they are estimates.
  double rows_in_file();
  double labels(std::size_t column) { return overlap({column, column}).either; }
  /// The labels that are in both columns, as a part of those in either.
  double share(NodeColumns columns);
  /// Whether two columns share as many labels as the two ends of edges do.
  bool are_partners(NodeColumns columns);

 private:
  struct Overlap {
    double both = 0;
    double either = 0;
  };
  Overlap overlap(NodeColumns columns);

  const Reading& reading_;
  std::span<const Row> rows_;
  char separator_;
  std::vector<ColumnProfile> profiles_;
  std::int64_t rows_in_file_ = 0;
  // For each column, the lowest hashes of its labels, ascending: a uniform sample of the labels
  // that is the same in every column (Broder's min-wise sketch).
  std::vector<std::vector<std::uint64_t>> sketches_;
};

}  // namespace qlp
