#include "walk/adjacency_matrix.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "support/error.h"

namespace qlp {

OwnedMat adjacency_matrix(const Graph& graph) {
  if (graph.comm().any(graph.local_entries() > std::numeric_limits<PetscInt>::max())) {
    throw Error("a rank's rows have more entries than PETSc can index; raise ranks_per_matrix");
  }
  const NodeRange rows = graph.rows();
  std::vector<PetscInt> inside(rows.size());
  std::vector<PetscInt> outside(rows.size());
  for (Node i = 0; i < rows.size(); ++i) {
    for (const Node j : graph.neighbours(rows.begin + i))
      ++(rows.contains(j) ? inside : outside)[i];
  }

  OwnedMat matrix;
  petsc::check(MatCreateAIJ(graph.comm().handle(), rows.size(), rows.size(), graph.node_count(),
                            graph.node_count(), 0, inside.data(), 0, outside.data(), matrix.out()));
  petsc::check(MatSetOption(matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  std::vector<PetscInt> columns;
  std::vector<PetscScalar> ones;
  for (PetscInt row = rows.begin; row < rows.end; ++row) {
    const auto neighbours = graph.neighbours(static_cast<Node>(row));
    columns.assign(neighbours.begin(), neighbours.end());
    ones.resize(columns.size(), 1);
    petsc::check(MatSetValues(matrix, 1, &row, static_cast<PetscInt>(columns.size()),
                              columns.data(), ones.data(), INSERT_VALUES));
  }
  petsc::check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  petsc::check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  petsc::check(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
  return matrix;
}

void copy_real_parts(Vec vector, std::vector<double>& values) {
  PetscInt rows = 0;
  const PetscScalar* elements = nullptr;
  petsc::check(VecGetLocalSize(vector, &rows));
  values.resize(rows);
  petsc::check(VecGetArrayRead(vector, &elements));
  for (PetscInt row = 0; row < rows; ++row) values[row] = PetscRealPart(elements[row]);
  petsc::check(VecRestoreArrayRead(vector, &elements));
}

// For positive x, no eigenvalue of A² is above the largest (A²x)ᵢ / xᵢ (Collatz and Wielandt). The
// power method brings that down to the true value.
double spectral_radius_bound(const Graph& graph, int most_rounds) {
  std::vector<double> x(graph.node_count(), 1);
  double bound = std::numeric_limits<double>::infinity();
  for (int round = 0; round < most_rounds; ++round) {
    std::vector<double> next = times_adjacency(graph, times_adjacency(graph, x));
    double largest = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (x[i] > 0) largest = std::max(largest, next[i] / x[i]);
    }
    if (std::exchange(bound, std::sqrt(largest)) <= 1.01 * std::sqrt(largest)) break;
    x = std::move(next);
  }
  return bound;
}

}  // namespace qlp
