#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace qlp {

/// Columns in a block. Blocks are row-major and aligned, so a row is two cache lines.
constexpr std::size_t kBlockWidth = 16;
constexpr std::size_t kBlockRowBytes = kBlockWidth * sizeof(double);

/// Vectors that one pass of `Kernels::overlap` or `Kernels::subtract` handles.
constexpr std::size_t kPanelWidth = 8;

/// The pattern of a sparse matrix whose entries are all 1.
struct Pattern {
  std::size_t rows;
  const std::uint32_t* degrees;
  /// The rows' column indices, one row after another.
  const std::uint32_t* columns;
};

/// The inner loops of the Chebyshev engine, compiled for one instruction set.
struct Kernels {
  const char* name;

  /// previous ← scale A current + shift current - previous. In the same pass, `dots` gets each
  /// column's ⟨new, new⟩ and then each column's ⟨new, current⟩.
  void (*step)(Pattern a, double scale, double shift, const double* current, double* previous,
               double* dots);
  /// sum ← sum + weight block.
  void (*accumulate)(std::size_t rows, double weight, const double* block, double* sum);
  /// overlaps ← panelᵀ block, for a row-major panel.
  void (*overlap)(std::size_t rows, const double* panel, const double* block, double* overlaps);
  /// block ← block - panel overlaps.
  void (*subtract)(std::size_t rows, const double* panel, const double* overlaps, double* block);
};

/// Those that this processor can run, fastest first. The last is "portable".
std::vector<Kernels> supported_kernels();

/// The fastest, or those that QLP_KERNEL names. Throws `InputError` if they cannot run here.
Kernels chosen_kernels();

}  // namespace qlp
