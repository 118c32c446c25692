#pragma once

#include <slepcmfn.h>

#include "walk/adjacency_matrix.h"
#include "walk/engine.h"

namespace qlp {

/// The general engine, and the auditor of the fast one: a column at a time through SLEPc MFN.
///
/// SLEPc has no sine or cosine, and PETSc is real, so we exponentiate the skew matrix
/// K = [[0, -A], [A, 0]]: exp(tK) [e; 0] = [cos(At) e; sin(At) e]. Each time is reached from the
/// one before.
class KrylovEngine : public Engine {
 public:
  KrylovEngine(const Graph& graph, const EngineSettings& settings);

  void walk(std::span<const Node> sources, std::span<const double> times,
            const Visitor& visit) override;

  /// K, for measuring other solvers on the same problem.
  Mat generator() const { return generator_; }

 private:
  static PetscErrorCode multiply(Mat generator, Vec in, Vec out);
  static PetscErrorCode norm(Mat generator, NormType type, PetscReal* value);
  void configure(std::span<const double> times);
  void advance(double duration);

  double tolerance_;
  double radius_;
  OwnedMat adjacency_;
  // A rank's part of a vector is its rows of the cosine half, then its rows of the sine half.
  OwnedMat generator_;
  OwnedVec half_in_;
  OwnedVec half_out_;
  OwnedVec state_;
  OwnedVec next_;
  petsc::Owned<MFN, MFNDestroy> solver_;
};

}  // namespace qlp
