#pragma once

#include <petscmat.h>

#include "graph/graph.h"
#include "support/petsc.h"

namespace qlp {

using OwnedMat = petsc::Owned<Mat, MatDestroy>;
using OwnedVec = petsc::Owned<Vec, VecDestroy>;

/// Collective: A as a PETSc matrix, with the graph's division of rows.
OwnedMat adjacency_matrix(const Graph& graph);

/// Collective: a bound on |λ| that needs no solver, the square root of the largest row sum of A².
double spectral_radius_bound(const Graph& graph);

}  // namespace qlp
