// A has no values, so a product is nothing but vector additions: each neighbour contributes one
// row of the block, and each index that is read serves a whole row of columns. The three-term
// recurrence and both inner products are applied while the row is still in registers.
//
// Highway compiles this file once for each instruction set, by including it again.

#include "walk/chebyshev/product/kernels.h"

#include <array>
#include <cstdlib>

#include "support/error.h"

// Rows are held in arrays of vectors, which scalable vectors do not allow; SSE gains too little.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "walk/chebyshev/product/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace qlp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<double, 8> kTag;
using Vector = hn::Vec<decltype(kTag)>;
constexpr std::size_t kLanes = hn::MaxLanes(kTag);
constexpr std::size_t kVectors = kBlockWidth / kLanes;

// Loops over a row's vectors must unroll for the arrays to live in registers.
#define QLP_UNROLLED _Pragma("GCC unroll 16")

struct Dots {
  Vector norms[kVectors];
  Vector overlaps[kVectors];
};

// Returns where the next row's columns start.
template <bool kOfTwins>
HWY_INLINE const std::uint32_t* step_rows(const Pattern& a, std::size_t first_row,
                                          std::size_t end_row, const std::uint32_t* column,
                                          double scale, double shift,
                                          const double* HWY_RESTRICT current,
                                          double* HWY_RESTRICT previous, Dots& dots) {
  const std::uint32_t* const degrees = a.degrees;
  for (std::size_t row = first_row; row < end_row; ++row) {
    const std::uint32_t* const end = column + degrees[row];
    Vector sums[kVectors];
    if (degrees[row] % 2 == 0) {
      QLP_UNROLLED for (Vector& sum : sums) sum = hn::Zero(kTag);
    } else {
      const double* odd_one = current + *column++ * kBlockWidth;
      QLP_UNROLLED for (std::size_t v = 0; v < kVectors; ++v) sums[v] =
          hn::Load(kTag, odd_one + v * kLanes);
    }
    // Adding neighbours in pairs halves the chain of dependent additions.
    for (; column != end; column += 2) {
      const double* first = current + column[0] * kBlockWidth;
      const double* second = current + column[1] * kBlockWidth;
      QLP_UNROLLED for (std::size_t v = 0; v < kVectors; ++v) {
        sums[v] += hn::Load(kTag, first + v * kLanes) + hn::Load(kTag, second + v * kLanes);
      }
    }
    const TwinRow twins = kOfTwins ? a.twins[row] : TwinRow{};
    const Vector scales = hn::Set(kTag, scale * twins.count);
    const Vector shifts = hn::Set(kTag, kOfTwins ? shift + scale * twins.joined : shift);
    QLP_UNROLLED for (std::size_t v = 0; v < kVectors; ++v) {
      const std::size_t at = row * kBlockWidth + v * kLanes;
      const Vector own = hn::Load(kTag, current + at);
      const Vector next =
          hn::MulAdd(scales, sums[v], hn::MulSub(shifts, own, hn::Load(kTag, previous + at)));
      hn::Store(next, kTag, previous + at);
      const Vector mean = kOfTwins ? next * hn::Set(kTag, twins.inverse) : next;
      dots.norms[v] = hn::MulAdd(mean, next, dots.norms[v]);
      dots.overlaps[v] = hn::MulAdd(mean, own, dots.overlaps[v]);
    }
  }
  return column;
}

HWY_INLINE void add_up(const SharedSum* next, const SharedSum* end, double* block) {
  for (; next != end; ++next) {
    const double* first = block + next->first * kBlockWidth;
    const double* second = block + next->second * kBlockWidth;
    double* sum = block + next->sum * kBlockWidth;
    QLP_UNROLLED for (std::size_t at = 0; at < kBlockWidth; at += kLanes) {
      hn::Store(hn::Load(kTag, first + at) + hn::Load(kTag, second + at), kTag, sum + at);
    }
  }
}

void step(const Pattern& a, double scale, double shift, double* current, double* previous,
          double* dots) {
  Dots sums;
  QLP_UNROLLED for (std::size_t v = 0; v < kVectors; ++v) {
    sums.norms[v] = hn::LoadU(kTag, dots + v * kLanes);
    sums.overlaps[v] = hn::LoadU(kTag, dots + kBlockWidth + v * kLanes);
  }
  for (const Run run : a.runs) {
    add_up(a.sums + run.first_sum, a.sums + run.end_sum, current);
    const std::uint32_t* column =
        step_rows<false>(a, run.first_row, run.first_twin_row, a.columns + run.first_column, scale,
                         shift, current, previous, sums);
    step_rows<true>(a, run.first_twin_row, run.end_row, column, scale, shift, current, previous,
                    sums);
  }
  QLP_UNROLLED for (std::size_t v = 0; v < kVectors; ++v) {
    hn::StoreU(sums.norms[v], kTag, dots + v * kLanes);
    hn::StoreU(sums.overlaps[v], kTag, dots + kBlockWidth + v * kLanes);
  }
}

void accumulate(std::size_t rows, double weight, const double* block, double* sum) {
  const Vector weights = hn::Set(kTag, weight);
  for (std::size_t at = 0; at < rows * kBlockWidth; at += kLanes) {
    hn::Store(hn::MulAdd(weights, hn::Load(kTag, block + at), hn::Load(kTag, sum + at)), kTag,
              sum + at);
  }
}

// The panel kernels keep a kPanelWidth x kStrip tile of vectors in registers.
constexpr std::size_t kStrip = kLanes == 8 ? 2 : 1;

void overlap(std::size_t rows, const double* panel, const double* block, double* overlaps) {
  for (std::size_t strip = 0; strip < kBlockWidth; strip += kStrip * kLanes) {
    Vector tile[kPanelWidth * kStrip];
    QLP_UNROLLED for (Vector& sum : tile) sum = hn::Zero(kTag);
    for (std::size_t row = 0; row < rows; ++row) {
      QLP_UNROLLED for (std::size_t i = 0; i < kPanelWidth * kStrip; ++i) {
        const Vector element =
            hn::Load(kTag, block + row * kBlockWidth + strip + i % kStrip * kLanes);
        tile[i] =
            hn::MulAdd(hn::Set(kTag, panel[row * kPanelWidth + i / kStrip]), element, tile[i]);
      }
    }
    QLP_UNROLLED for (std::size_t i = 0; i < kPanelWidth * kStrip; ++i) {
      hn::StoreU(tile[i], kTag, overlaps + i / kStrip * kBlockWidth + strip + i % kStrip * kLanes);
    }
  }
}

void subtract(std::size_t rows, const double* weights, const double* panel, const double* overlaps,
              double* block) {
  for (std::size_t strip = 0; strip < kBlockWidth; strip += kStrip * kLanes) {
    Vector tile[kPanelWidth * kStrip];
    QLP_UNROLLED for (std::size_t i = 0; i < kPanelWidth * kStrip; ++i) {
      tile[i] = hn::LoadU(kTag, overlaps + i / kStrip * kBlockWidth + strip + i % kStrip * kLanes);
    }
    for (std::size_t row = 0; row < rows; ++row) {
      // The correction is summed apart from the far larger element, which is then rounded once.
      Vector sums[kStrip];
      QLP_UNROLLED for (Vector& sum : sums) sum = hn::Zero(kTag);
      QLP_UNROLLED for (std::size_t i = 0; i < kPanelWidth * kStrip; ++i) {
        const Vector element = hn::Set(kTag, panel[row * kPanelWidth + i / kStrip]);
        sums[i % kStrip] = hn::MulAdd(element, tile[i], sums[i % kStrip]);
      }
      QLP_UNROLLED for (std::size_t v = 0; v < kStrip; ++v) {
        double* at = block + row * kBlockWidth + strip + v * kLanes;
        hn::Store(hn::NegMulAdd(hn::Set(kTag, weights[row]), sums[v], hn::Load(kTag, at)), kTag,
                  at);
      }
    }
  }
}

constexpr Kernels kKernels{HWY_TARGET == HWY_AVX3   ? "avx512"
                           : HWY_TARGET == HWY_AVX2 ? "avx2"
                                                    : "portable",
                           step, accumulate, overlap, subtract};

}  // namespace qlp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qlp {

std::vector<Kernels> supported_kernels() {
  std::vector<Kernels> supported;
#if HWY_TARGETS & HWY_AVX3
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0) supported.push_back(N_AVX3::kKernels);
#endif
#if HWY_TARGETS & HWY_AVX2
  if ((hwy::SupportedTargets() & HWY_AVX2) != 0) supported.push_back(N_AVX2::kKernels);
#endif
  supported.push_back(HWY_NAMESPACE::kKernels);
  return supported;
}

Kernels chosen_kernels() {
  static const std::vector<Kernels> supported = supported_kernels();
  const char* wanted = std::getenv("QLP_KERNEL");
  if (wanted == nullptr || *wanted == '\0') return supported.front();
  std::string names;
  for (const Kernels& kernels : supported) {
    if (std::string(wanted) == kernels.name) return kernels;
    names += std::string(" ") + kernels.name;
  }
  throw InputError("QLP_KERNEL is '{}', but this processor runs only:{}", wanted, names);
}

}  // namespace qlp
#endif
