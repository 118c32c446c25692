#include "common/dense.h"

#include <cmath>

#include "support/dense_algebra.h"

namespace qlp::test {

Dense Dense::adjacency(const EdgeList& graph) {
  Dense a(graph.nodes);
  for (const auto [i, j] : graph.edges) a(i, j) = a(j, i) = 1;
  return a;
}

Dense Dense::operator*(const Dense& other) const {
  Dense product(size_);
  const std::size_t n = size_;
  multiply_matrices({n, n, n, other.values_.data(), n, values_.data(), n, Transpose::kNo,
                     product.values_.data(), n});
  return product;
}

DenseWalk::DenseWalk(const EdgeList& graph) : eigenvectors_(Dense::adjacency(graph)) {
  const std::size_t n = graph.nodes;
  eigenvalues_ = diagonalise({&eigenvectors_(0, 0), n * n}, n);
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
