// For an eigenvalue z of the walk step, the state of the signal and parity qubits is three
// polynomials in z²: the two series that are wanted, and a remainder where signal is 1. Any three
// whose squared magnitudes add up to 1 on the unit circle can be taken apart into layers, one
// degree at a time. In doubles that is stable only if the remainder has no zero inside the circle,
// so the series are first shrunk a little, to leave room for such a remainder.
//
// Stepping forwards or backwards, which halves the number of steps, is from Berry, Motlagh,
// Pantaleoni and Wiebe, arXiv:2401.10321.

#include "circuit/phases.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <limits>
#include <span>

#include "support/error.h"
#include "support/math/bessel.h"
#include "support/math/dense_algebra.h"

namespace qlp {
namespace {

// The allowed error is cut into 16 parts. Truncating the series may move the amplitudes by one
// part, shrinking the series by two, and rounding by one, which makes four. Squaring the amplitudes
// doubles that, and the probability that has gone to the remainder doubles it again.
constexpr double kErrorParts = 16;

// Coefficient i belongs to the power 2i - degree of z.
using Polynomial = std::vector<double>;
using ParityPolynomials = std::array<Polynomial, 2>;

// The Jacobi-Anger series of cos(-τ cos θ) and sin(-τ cos θ), with the lagging one times z.
ParityPolynomials wanted_series(double tau, std::int64_t degree, double scale) {
  constexpr std::array kSigns{1, -1, -1, 1};
  std::vector<double> bessel = bessel_sequence(tau, 0);
  bessel.resize(degree + 1);
  ParityPolynomials series{Polynomial(degree + 1), Polynomial(degree + 1)};
  for (std::int64_t power = -degree; power <= degree; ++power) {
    const std::int64_t order = std::abs(power);
    series[order % 2][(power + degree + 1) / 2] = scale * kSigns[order % 4] * bessel[order];
  }
  return series;
}

// The coefficients of 1 - |cosine|² - |sine|², for the powers 0, 2, 4 and so on of z.
Polynomial missing_probability(const ParityPolynomials& series) {
  Polynomial missing(series[0].size());
  missing[0] = 1;
  for (const std::span<const double> terms : series) {
    for (std::size_t lag = 0; lag < terms.size(); ++lag)
      missing[lag] -= dot(terms.subspan(lag), terms);
  }
  return missing;
}

// The polynomial without zeros inside the unit circle whose squared magnitude on the circle is
// `square`, by Schur's algorithm. Throughout, |root|² - |excess|² equals `square`. Each hyperbolic
// rotation removes the lowest coefficient of the excess, which thus dwindles geometrically.
Polynomial outer_square_root(const Polynomial& square) {
  constexpr int kMostRounds = 100;
  const double negligible = std::numeric_limits<double>::epsilon() * square[0];
  Polynomial root = square;
  for (double& coefficient : root) coefficient /= std::sqrt(square[0]);
  Polynomial excess = root;
  excess[0] = 0;
  excess.push_back(0);
  for (int round = 0; round < kMostRounds && dot(excess, excess) > negligible; ++round) {
    for (std::size_t rotation = 0; rotation < root.size(); ++rotation) {
      const double slope = excess[1] / root[0];
      const double stretch = 1 / std::sqrt(1 - slope * slope);
      for (std::size_t i = 0; i < root.size(); ++i) {
        excess[i] = stretch * (excess[i + 1] - slope * root[i]);
        root[i] = stretch * (root[i] - slope * excess[i + 1]);
      }
    }
  }
  return root;
}

// Applies a rotation about Y to the coefficients that belong to the values 0 and 1 of a qubit.
void rotate(std::span<double> zero, std::span<double> one, double angle) {
  const double cosine = std::cos(angle / 2);
  const double sine = std::sin(angle / 2);
  for (std::size_t i = 0; i < zero.size(); ++i) {
    const double from_zero = zero[i];
    zero[i] = cosine * from_zero - sine * one[i];
    one[i] = sine * from_zero + cosine * one[i];
  }
}

// Undoes the layers from the last to the first. A step left the two series without their lowest
// power, so the layer after it is the one whose inverse clears those two coefficients.
std::vector<PhaseLayer> peel_layers(ParityPolynomials series, Polynomial remainder) {
  std::vector<PhaseLayer> layers(remainder.size());
  for (std::size_t terms = layers.size(); terms > 0; --terms) {
    const std::span even = std::span(series[0]).last(terms);
    const std::span odd = std::span(series[1]).last(terms);
    PhaseLayer& layer = layers[terms - 1];
    layer.parity_angle = 2 * std::atan2(odd[0], even[0]);
    rotate(even, odd, -layer.parity_angle);
    layer.signal_angle = 2 * std::atan2(-even[0], remainder[0]);
    rotate(even, remainder, -layer.signal_angle);
  }
  return layers;
}

ParityPolynomials multiply_out(std::span<const PhaseLayer> layers) {
  ParityPolynomials series{Polynomial(layers.size()), Polynomial(layers.size())};
  Polynomial remainder(layers.size());
  remainder[0] = 1;
  for (std::size_t terms = 1; terms <= layers.size(); ++terms) {
    const std::span even = std::span(series[0]).last(terms);
    rotate(even, remainder, layers[terms - 1].signal_angle);
    rotate(even, std::span(series[1]).last(terms), layers[terms - 1].parity_angle);
  }
  return series;
}

// An upper bound on the distance between the values of `a` and `b` anywhere on the unit circle.
double coefficient_distance(const ParityPolynomials& a, const ParityPolynomials& b) {
  double distance = 0;
  for (std::size_t i = 0; i < a[0].size(); ++i)
    distance += std::hypot(a[0][i] - b[0][i], a[1][i] - b[1][i]);
  return distance;
}

}  // namespace

std::int64_t least_degree(double tau, double error) {
  return std::ssize(bessel_sequence(tau, error / 2)) - 1;
}

std::int64_t circuit_degree(double tau, double error) {
  return std::max<std::int64_t>(least_degree(tau, error / kErrorParts), 1);
}

// The factor is measured, and has a margin. A power of ten is easy to copy from a message.
double least_circuit_error(double tau) {
  const double digits = std::floor(-std::log10(5e-12 * (tau + 1)));
  return 1 / std::pow(10, digits);
}

std::vector<PhaseLayer> find_phases(double tau, double error) {
  const double part = error / kErrorParts;
  const ParityPolynomials series = wanted_series(tau, circuit_degree(tau, error), 1 - 2 * part);
  std::vector<PhaseLayer> layers =
      peel_layers(series, outer_square_root(missing_probability(series)));
  if (const double rounding = coefficient_distance(multiply_out(layers), series);
      !(rounding <= part)) {
    throw Error("the phases for k_max t = {:g} are off by {:.3g}, too much for an error of {:g}",
                tau, rounding, error);
  }
  return layers;
}

}  // namespace qlp
