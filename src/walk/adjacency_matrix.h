#pragma once

#include <petscmat.h>

#include "graph/graph.h"
#include "graph/workload.h"
#include "support/petsc.h"

namespace qlp {

using OwnedMat = petsc::Owned<Mat, MatDestroy>;
using OwnedVec = petsc::Owned<Vec, VecDestroy>;

/// Collective: A as a PETSc matrix, with the graph's division of rows.
OwnedMat adjacency_matrix(const Graph& graph);

/// The memory on one rank of that matrix with so many of its vectors.
inline double matrix_bytes(const Workload& workload, double vectors) {
  return 12 * workload.local_entries() + 8 * (vectors + 4) * workload.local_rows() +
         24 * workload.ghost_rows();
}

/// Collective: a bound on |λ| that needs no solver, the square root of the largest row sum of A².
double spectral_radius_bound(const Graph& graph);

}  // namespace qlp
