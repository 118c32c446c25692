// From the walks of probes to estimates of the column sums.
//
// Let F be cos(At) or sin(At), z a probe with signs ±1 on the nodes of one colour, and y = F z. For
// a node j of that colour, zⱼ yᵢ is Fᵢⱼ plus noise from the other nodes, with mean 0. For two sign
// sets a and b the noises are independent, so zⱼᵃ yᵢᵃ zⱼᵇ yᵢᵇ is unbiased for Fᵢⱼ². And ‖y‖² is
// unbiased for the sum of squares of all those columns. So each pair of sign sets gives
//
//     total   = (‖yᵃ‖² + ‖yᵇ‖²) / 2,
//     good    = total - Σᵢ yᵢᵃ yᵢᵇ Σⱼ zⱼᵃ zⱼᵇ, over j = i and the neighbours j of i,
//     correct =         Σᵢ yᵢᵃ yᵢᵇ Σⱼ zⱼᵃ zⱼᵇ, over the held-out edges (i, j).
//
// In a row with one such j, the large useless entry cancels exactly. Where there are several, as
// around hubs, their noise would drown the good sum at small t. But that sum is the same for F less
// any matrix on the diagonal and the edges, so we first take away a guess of F there.
//
// F is symmetric, so each held-out edge is met in two rows. The row of the lower degree has less
// noise, and gets more of the weight.
//
// The estimate is the mean over the six pairs of four sets. They make three pairings of two pairs
// with no set in common. Let W be the mean square of half the difference within a pairing, and B
// the variance between the pairings' means. Then W - 2B/3 is unbiased for the variance of the
// estimate, as Hoeffding's decomposition of a U-statistic shows. The true value is at least a third
// of W's mean, so we never report less than W/3.
//
// Where a few colours bring most of the noise, that variance is itself unsure. With ν degrees of
// freedom (Satterthwaite's, at three a colour), it is widened to that of Student's t, by ν/(ν - 2).

#include "methods/probabilities/probe_sample.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "support/error.h"

namespace qlp {
namespace {

constexpr int kSets = ProbeBlock::kSignSets;
// Each even place and the next have no set in common.
constexpr std::array<std::array<int, 2>, 6> kSetPairs{
    {{0, 1}, {2, 3}, {0, 2}, {1, 3}, {0, 3}, {1, 2}}};

// Over some nodes j of one colour: Σ zⱼᵃ zⱼᵇ for each pair of sets, and Σ zⱼᵃ for each set.
struct SignSums {
  std::array<double, kSetPairs.size()> products{};
  std::array<double, kSets> signs{};

  void add(unsigned bits, double weight) {
    const auto sign = [&](int set) { return 1 - 2 * static_cast<int>(bits >> set & 1); };
    for (std::size_t p = 0; p < kSetPairs.size(); ++p)
      products[p] += weight * sign(kSetPairs[p][0]) * sign(kSetPairs[p][1]);
    for (int set = 0; set < kSets; ++set) signs[set] += weight * sign(set);
  }
};
using SignSumsByColour = std::array<SignSums, ProbeBlock::kColours>;

SignSumsByColour sum_signs(const ProbeBlock& block, std::span<const Node> nodes) {
  SignSumsByColour sums;
  for (const Node node : nodes) {
    if (block.colour(node) < ProbeBlock::kColours)
      sums[block.colour(node)].add(block.signs(node), 1);
  }
  return sums;
}

// The two weights of an edge add up to 2.
SignSumsByColour sum_held_out_signs(const ProbeBlock& block, const Graph& held_out, Node row,
                                    std::span<const std::int32_t> degrees) {
  SignSumsByColour sums;
  for (const Node node : held_out.neighbours(row)) {
    if (block.colour(node) == ProbeBlock::kColours) continue;
    const double weight = 2 * (degrees[node] + 1.0) / (degrees[node] + 2.0 + degrees[row]);
    sums[block.colour(node)].add(block.signs(node), weight);
  }
  return sums;
}

// Guesses for a node i of this degree: right at small t, and fading where the walk is too long for
// any simple guess. That of cos(At) is for its entry (i, i), and that of sin(At) for i's edges.
std::array<double, 2> guesses_for(double t, std::int32_t degree) {
  const double fading = std::exp(-t * t * degree / 6);
  return {fading * fading * fading, t * fading};
}

// The sums over the marks of one colour, for one output. Plain numbers, so that ranks can add them.
struct MarkSums {
  static constexpr std::size_t kSize = kSets + 2 * kSetPairs.size();
  double* numbers;

  // What taking away the guess adds to ‖y‖².
  double& norm_change(int set) const { return numbers[set]; }
  double& useless(std::size_t pair) const { return numbers[kSets + pair]; }
  double& correct(std::size_t pair) const { return numbers[kSets + kSetPairs.size() + pair]; }
};

// As [colour][output][MarkSums], over this rank's rows.
std::vector<double> sum_over_marks(const SplitGraph& split, const ProbeBlock& block,
                                   const ProbeAmplitudes& amplitudes, std::span<const double> times,
                                   std::span<const std::int32_t> degrees) {
  const std::size_t outputs = amplitudes.outputs;
  std::vector<double> all(ProbeBlock::kColours * outputs * MarkSums::kSize);
  std::vector<double> guesses(outputs);
  const NodeRange rows = split.training.rows();
  for (Node node = rows.begin; node < rows.end; ++node) {
    unsigned marks = block.marks(node - rows.begin);
    if (marks == 0) continue;
    const SignSumsByColour edges = sum_signs(block, split.training.neighbours(node));
    const SignSumsByColour held_out = sum_held_out_signs(block, split.held_out, node, degrees);
    for (std::size_t time = 0; time < outputs / 2; ++time)
      std::ranges::copy(guesses_for(times[time], degrees[node]), &guesses[2 * time]);

    for (std::size_t mark = amplitudes.first_mark[node - rows.begin]; marks != 0;
         marks &= marks - 1, ++mark) {
      const int colour = std::countr_zero(marks);
      SignSums diagonal;
      if (block.colour(node) == colour) diagonal.add(block.signs(node), 1);
      for (std::size_t output = 0; output < outputs; ++output) {
        const MarkSums sums{&all[(colour * outputs + output) * MarkSums::kSize]};
        const SignSums& guessed = output % 2 == kEven ? diagonal : edges[colour];
        std::array<double, kSets> y{};
        for (int set = 0; set < kSets; ++set) {
          const double walked = amplitudes.at(mark, set)[output];
          y[set] = walked - guesses[output] * block.scale(colour) * guessed.signs[set];
          sums.norm_change(set) += y[set] * y[set] - walked * walked;
        }
        for (std::size_t p = 0; p < kSetPairs.size(); ++p) {
          const double product = y[kSetPairs[p][0]] * y[kSetPairs[p][1]];
          sums.useless(p) += product * (diagonal.products[p] + edges[colour].products[p]);
          sums.correct(p) += product * held_out[colour].products[p];
        }
      }
    }
  }
  return all;
}

// The probes had length 1, and not elements ±1, so all sums are multiplied by `columns`.
ProbeSample sample_of(const MarkSums& sums, const std::array<double, kSets>& norms,
                      double columns) {
  ProbeSample sample{columns};
  std::array<ColumnSums, kSetPairs.size()> estimates;
  for (std::size_t pair = 0; pair < estimates.size(); ++pair) {
    const auto [a, b] = kSetPairs[pair];
    const double total = (norms[a] + norms[b]) / 2;
    const double good =
        total + (sums.norm_change(a) + sums.norm_change(b)) / 2 - sums.useless(pair);
    estimates[pair] = {columns * total, columns * good, columns * sums.correct(pair)};
    for (const auto part : kSumParts) sample.sum.*part += estimates[pair].*part / estimates.size();
  }
  for (std::size_t pair = 0; pair < estimates.size(); pair += 2) {
    ColumnSums within;
    ColumnSums between;
    for (const auto part : kSumParts) {
      within.*part = (estimates[pair].*part - estimates[pair + 1].*part) / 2;
      between.*part = (estimates[pair].*part + estimates[pair + 1].*part) / 2 - sample.sum.*part;
    }
    sample.within_pairings.add(within, 1.0 / 3);
    sample.between_pairings.add(between, 1.0 / 2);
  }
  for (const auto part : kSumParts)
    sample.squared_variances.*part = std::pow(sample.within_pairings.variance.*part, 2);
  return sample;
}

}  // namespace

void Spread::add(const ColumnSums& deviation, double weight) {
  for (const auto part : kSumParts) variance.*part += weight * deviation.*part * deviation.*part;
  covariance += weight * deviation.good * deviation.correct;
}

Spread& Spread::operator+=(const Spread& other) {
  variance += other.variance;
  covariance += other.covariance;
  return *this;
}

void ProbeSample::merge(const ProbeSample& other) {
  count += other.count;
  sum += other.sum;
  within_pairings += other.within_pairings;
  between_pairings += other.between_pairings;
  squared_variances += other.squared_variances;
}

void ProbeSample::check() const {
  for (const auto part : kSumParts) {
    if (!std::isfinite(sum.*part + within_pairings.variance.*part +
                       between_pairings.variance.*part))
      throw Error("the sums over the probes are not finite");
  }
}

Probabilities ProbeSample::means(double rounding) const {
  const auto error_of = [&](const auto& variance_in) {
    const double within = variance_in(within_pairings);
    const double variance = within - 2 * variance_in(between_pairings) / 3;
    return std::sqrt(std::max({variance, within / 3, 0.0})) / count;
  };
  const auto widening = [&](double ColumnSums::*part) {
    if (!std::isnormal(squared_variances.*part)) return 1.0;
    const double freedom =
        3 * std::pow(within_pairings.variance.*part, 2) / squared_variances.*part;
    return std::sqrt(freedom / (freedom - 2));
  };
  const auto mean = [&](double ColumnSums::*part) {
    return Estimate{sum.*part / count, widening(part) * error_of([&](const Spread& spread) {
                                         return spread.variance.*part;
                                       })};
  };
  Probabilities result{mean(&ColumnSums::total), mean(&ColumnSums::good),
                       mean(&ColumnSums::correct), kNoEstimate};
  result.good.standard_error = std::hypot(result.good.standard_error, rounding);
  if (sum.good <= 0) return result;

  // A ratio's error is that of the residual correct - ratio * good, over good.
  const double ratio = sum.correct / sum.good;
  const double residual = std::max(widening(&ColumnSums::good), widening(&ColumnSums::correct)) *
                          error_of([&](const Spread& spread) {
                            return spread.variance.correct - 2 * ratio * spread.covariance +
                                   ratio * ratio * spread.variance.good;
                          });
  result.precision = {ratio, std::hypot(residual, ratio * rounding) / result.good.value};
  return result;
}

std::vector<ProbeSample> sample_probes(Engine& engine, const SplitGraph& split,
                                       const ProbeBlock& block, std::span<const double> times,
                                       Checkpoint& checkpoint) {
  std::vector<ProbeSample> samples(2 * times.size());
  const std::vector<std::int32_t> degrees = split.training.degrees();
  engine.walk_probes(
      block, times, checkpoint, [&](std::size_t first_time, const ProbeAmplitudes& amplitudes) {
        const std::size_t outputs = amplitudes.outputs;
        std::vector<double> all =
            sum_over_marks(split, block, amplitudes, times.subspan(first_time), degrees);
        split.training.comm().sum_each(all);
        for (int colour = 0; colour < block.size() / kSets; ++colour) {
          for (std::size_t output = 0; output < outputs; ++output) {
            std::array<double, kSets> norms{};
            for (int set = 0; set < kSets; ++set)
              norms[set] = amplitudes.norms[(colour * kSets + set) * outputs + output];
            samples[2 * first_time + output].merge(
                sample_of({&all[(colour * outputs + output) * MarkSums::kSize]}, norms,
                          block.members(colour)));
          }
        }
      });
  return samples;
}

}  // namespace qlp
