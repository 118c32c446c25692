#include "common/dense.h"

#include <petscsys.h>
// Needs petscsys.h first.
#include <petscblaslapack.h>

#include <cmath>
#include <stdexcept>

namespace qlp::test {

Dense Dense::adjacency(const EdgeList& graph) {
  Dense a(graph.nodes);
  for (const auto [i, j] : graph.edges) a(i, j) = a(j, i) = 1;
  return a;
}

Dense Dense::operator*(const Dense& other) const {
  Dense product(size_);
  const PetscBLASInt n = size_;
  const double one = 1;
  const double zero = 0;
  BLASgemm_("N", "N", &n, &n, &n, &one, other.values_.data(), &n, values_.data(), &n, &zero,
            product.values_.data(), &n);
  return product;
}

DenseWalk::DenseWalk(const EdgeList& graph)
    : eigenvectors_(Dense::adjacency(graph)), eigenvalues_(graph.nodes) {
  PetscBLASInt n = graph.nodes;
  PetscBLASInt work_size = 66 * n;
  PetscBLASInt failed = 0;
  std::vector<double> work(work_size);
  LAPACKsyev_("V", "U", &n, &eigenvectors_(0, 0), &n, eigenvalues_.data(), work.data(), &work_size,
              &failed);
  if (failed != 0) throw std::runtime_error("LAPACK did not converge");
}

Dense DenseWalk::cos(double t) const {
  return apply([](double x) { return std::cos(x); }, t);
}

Dense DenseWalk::sin(double t) const {
  return apply([](double x) { return std::sin(x); }, t);
}

Dense DenseWalk::apply(double (*function)(double), double t) const {
  const Node n = eigenvectors_.size();
  Dense weighted(n);
  for (Node k = 0; k < n; ++k) {
    const double weight = function(eigenvalues_[k] * t);
    for (Node i = 0; i < n; ++i) weighted(i, k) = weight * eigenvectors_(k, i);
  }
  return weighted * eigenvectors_;
}

}  // namespace qlp::test
