#include "walk/paths/path_probes.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

#include "support/math/dense_algebra.h"
#include "support/math/random.h"

namespace qlp {

PathProbes::PathProbes(const Graph& graph, Digest key)
    : recurrence_(Hamiltonian::adjacency(graph)), key_(key), basis_(recurrence_.rows()) {
  // Two steps of the power method bring the basis Q close to the leading eigenvectors.
  start_from_signs(digest_of(key, "basis"));
  for (int step = 0; step < 2; ++step) {
    multiply_by_paths();
    make_basis_of_current();
    start_from_basis();
  }
  multiply_by_paths();
  for (const double norm : column_norms()) norm_on_basis_ += norm;
}

std::vector<double> PathProbes::estimates(int block) {
  start_from_signs(digest_of(key_, block));
  multiply_by_paths();
  std::vector<double> values = column_norms();
  const std::vector<double> overlaps = overlaps_with(basis_.data());
  for (std::size_t column = 0; column < kBlockWidth; ++column) {
    const auto own = std::span(overlaps).subspan(column * kBlockWidth, kBlockWidth);
    values[column] += norm_on_basis_ - dot(own, own);
  }
  return values;
}

double PathProbes::bytes(const Workload& workload) {
  return Recurrence::bytes(workload) + (kBlockRowBytes + 12) * workload.local_rows();
}

double PathProbes::seconds(const Workload& workload) {
  return 3 * Recurrence::step_seconds(workload, 12);
}

void PathProbes::start_from_signs(Digest key) {
  recurrence_.start({}, {}, 0);
  const NodeRange rows = recurrence_.graph().rows();
  for (Node node = rows.begin; node < rows.end; ++node) {
    const std::uint64_t bits = bits_for(key, node);
    double* row = recurrence_.current() + recurrence_.position(node - rows.begin) * kBlockWidth;
    for (std::size_t c = 0; c < kBlockWidth; ++c) row[c] = 1 - 2 * static_cast<int>(bits >> c & 1);
  }
}

void PathProbes::start_from_basis() {
  recurrence_.start({}, {}, 0);
  std::copy_n(basis_.data(), recurrence_.rows() * kBlockWidth, recurrence_.current());
}

// Multiplies the block by M = M₃. The counts of paths that never turn straight back obey M₁ = A,
// M₂ = A M₁ - D and M₃ = A M₂ - (D - 1) M₁.
void PathProbes::multiply_by_paths() {
  const Graph& graph = recurrence_.graph();
  recurrence_.step(1, 0);
  for (const int less : {0, 1}) {
    for (Node offset = 0; offset < graph.rows().size(); ++offset) {
      const double weight = graph.degree(graph.rows().begin + offset) - less;
      double* row = recurrence_.previous() + recurrence_.position(offset) * kBlockWidth;
      for (std::size_t c = 0; c < kBlockWidth; ++c) row[c] *= weight;
    }
    recurrence_.step(1, 0);
  }
}

std::vector<double> PathProbes::column_norms() {
  std::vector norms(recurrence_.dots().begin(), recurrence_.dots().begin() + kBlockWidth);
  recurrence_.graph().comm().sum_each(norms);
  return norms;
}

// The inner products of the block's columns with the current ones, as [current][block].
std::vector<double> PathProbes::overlaps_with(const double* block) {
  std::vector<double> overlaps(kBlockWidth * kBlockWidth);
  const MatrixView current{recurrence_.current(), kBlockWidth, recurrence_.rows()};
  multiply_matrices({block, kBlockWidth, current.columns}, current.transposed(), overlaps.data());
  recurrence_.graph().comm().sum_each(overlaps);
  return overlaps;
}

// Makes the columns of the current block Y orthonormal: Q = Y V Λ^(-1/2), where YᵀY = V Λ Vᵀ.
// Directions that hold nothing but rounding become 0.
void PathProbes::make_basis_of_current() {
  std::vector<double> vectors = overlaps_with(recurrence_.current());
  std::vector<double> transposed(vectors.size());
  // One rank decides, since an eigenvector's sign is arbitrary.
  recurrence_.graph().comm().on_root([&] {
    const std::vector<double> values = diagonalise(vectors, kBlockWidth);
    for (std::size_t v = 0; v < kBlockWidth; ++v) {
      const double scale = values[v] > 1e-10 * values.back() ? 1 / std::sqrt(values[v]) : 0;
      for (std::size_t c = 0; c < kBlockWidth; ++c)
        transposed[c * kBlockWidth + v] = scale * vectors[v * kBlockWidth + c];
    }
  });
  recurrence_.graph().comm().broadcast(transposed);
  multiply_matrices({transposed.data(), kBlockWidth, kBlockWidth},
                    {recurrence_.current(), kBlockWidth, recurrence_.rows()}, basis_.data());
}

}  // namespace qlp
