#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/containers/source.h"
#include "formats/reading.h"

namespace qlp {

/// An array of numbers as a file holds it.
struct StoredNumbers {
  std::string bytes;
  /// As in NumPy: 'i' for signed, 'u' for unsigned and 'f' for floating-point.
  char kind = 'u';
  std::size_t width = 1;
  std::endian order = std::endian::native;

  bool is_known_type() const;
  std::size_t size() const { return bytes.size() / width; }
  double operator[](std::size_t index) const;
  /// With every digit of a 64-bit integer, which a double would round.
  std::string text(std::size_t index) const;
};

constexpr std::string_view kComplexFault = "is complex. Save its absolute value";
constexpr std::string_view kLayersFault =
    "has more than two dimensions. Save one layer, or their sum";

/// A matrix from a MATLAB or NumPy file. Nothing in it has been checked.
struct StoredMatrix {
  enum class Layout { kDenseRows, kDenseColumns, kSparseRows, kSparseColumns, kCoordinates };

  std::string name;
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  Layout layout = Layout::kDenseRows;
  StoredNumbers values;
  /// Where each row or column starts, and the other index of each entry. With coordinates, the
  /// rows and the columns.
  StoredNumbers outer;
  StoredNumbers inner;
  /// Why it cannot be read, if so. It still counts among the file's matrices.
  std::string_view fault;

  bool is_sparse() const { return layout >= Layout::kSparseRows; }
  bool is_vector() const { return rows < 2 || columns < 2; }
};

/// Reads the matrix that the setting `member` names, or else the only one that is plainly the
/// network. Nodes count from `first_label`. A dense array of two or three columns, or of two rows,
/// goes to the table reader, as does any whose `columns` are chosen.
ParsedNetwork parse_stored_matrices(Source source, std::vector<StoredMatrix> matrices,
                                    const char* format, int first_label);

/// The numeric matrices and vectors of a MATLAB file, with those in structures named
/// "STRUCTURE.FIELD".
std::vector<StoredMatrix> matlab5_matrices(Source& source);
std::vector<StoredMatrix> matlab73_matrices(Source& source);

}  // namespace qlp
