#include "methods/search/sketch.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/math/random.h"

namespace qlp {
namespace {

constexpr std::size_t kMostBucketsAtOnce = 32;

double length_of(const std::array<double, 2>& pair) {
  return std::sqrt(pair[0] * pair[0] + pair[1] * pair[1]);
}

// The order of the arguments sends NaN to the highest level, where it can clear no row.
int level_of(double share_of_scale) {
  return static_cast<int>(
      std::min<double>(RowReading::kLevels - 1, RowReading::kLevels * share_of_scale));
}

// The cap is far above any noise that a search could work with, and keeps the sums in range.
std::int64_t in_units(double squares) {
  return static_cast<std::int64_t>(std::min(256.0, squares) / RowReading::kUnit);
}

}  // namespace

// The signed sums of one bucket. Its signs were scaled to length 1 for the walk, and the factors
// undo that scaling.
class Sketcher::WalkedBucket {
 public:
  WalkedBucket(const Amplitudes& block, std::size_t offset, std::span<const Parity> parities,
               std::size_t nodes)
      : even_(block.column(kEven, offset).data()), odd_(block.column(kOdd, offset).data()) {
    for (const Parity parity : parities) factors_[parity] = std::sqrt(nodes);
  }
  Pair operator[](Node row) const {
    return {factors_[kEven] * even_[row], factors_[kOdd] * odd_[row]};
  }

 private:
  const double* even_;
  const double* odd_;
  Pair factors_{};
};

// The first variances are only a guess, of a row that has half of its squares on the diagonal, a
// fifth on useful entries, and the rest on its edges.
Sketcher::Sketcher(Engine& engine, WalkAmplitude amplitude, std::int64_t seed)
    : engine_(engine),
      amplitude_(std::move(amplitude)),
      seed_(seed),
      starts_{0},
      noise_(engine.graph().node_count(), 0.2),
      useless_(noise_.size()),
      marks_(noise_.size()) {
  const Graph& graph = engine.graph();
  estimates_.reserve(graph.node_count() + graph.local_entries());
  for (Node node = 0; node < graph.node_count(); ++node) {
    estimates_.push_back({.variance = 0.5});
    for (const Node other : graph.neighbours(node))
      estimates_.push_back({.variance = 0.3 / std::max(graph.degree(node), graph.degree(other))});
    starts_.push_back(std::ssize(estimates_));
  }
}

SparseColumns Sketcher::next_deal(std::span<const double> scales, int buckets) const {
  Random random(digest_of(seed_, "sketch"), deals_);
  std::vector<std::vector<SparseColumns::Entry>> dealt(buckets);
  for (Node node = 0; node < std::ssize(scales); ++node) {
    if (scales[node] == 0) continue;
    const std::uint64_t draw = random.below(2 * dealt.size());
    dealt[draw / 2].push_back({node, draw % 2 == 0 ? 1.0 : -1.0});
  }
  SparseColumns vectors;
  for (const auto& bucket : dealt) {
    if (bucket.empty()) continue;
    for (const auto [node, sign] : bucket) vectors.add(node, sign / std::sqrt(bucket.size()));
    vectors.end_column();
  }
  return vectors;
}

// Calls `take(row, sign, estimate)` for the diagonal and the edges in the bucket's columns.
void Sketcher::for_each_useless(Bucket bucket, auto take) {
  for (const auto [node, value] : bucket) {
    const double sign = std::copysign(1.0, value);
    Estimate* estimate = &estimates_[starts_[node]];
    take(node, sign, *estimate++);
    for (const Node row : engine_.graph().neighbours(node)) {
      if (scales_[row] > 0) take(row, sign, *estimate);
      ++estimate;
    }
  }
}

// A node is in one bucket of a deal, so a new estimate cannot change what another bucket shows.
void Sketcher::read_useless_rows(Bucket bucket, const WalkedBucket& walked, std::uint32_t mark) {
  for_each_useless(bucket, [&](Node row, double sign, const Estimate& estimate) {
    for (const Parity parity : kParities)
      useless_[row].value[parity] += sign * estimate.value[parity];
    useless_[row].variance += estimate.variance;
  });
  for_each_useless(bucket, [&](Node row, double sign, Estimate& estimate) {
    const double gain = estimate.variance / (useless_[row].variance + noise_[row] / buckets_);
    estimate.variance *= 1 - gain;
    Pair remainder = walked[row];
    for (const Parity parity : kParities) {
      remainder[parity] -= useless_[row].value[parity];
      estimate.value[parity] += sign * gain * remainder[parity];
    }
    if ((marks_[row] & mark) != 0) return;
    marks_[row] |= mark;
    const double share = length_of(remainder) / scales_[row];
    ++readings_[row].buckets[level_of(share)];
    // The first sketch had no estimates to subtract, so its remainders say nothing of later noise.
    if (deals_ > 0) readings_[row].squares += in_units(share * share);
  });
  for_each_useless(bucket, [&](Node row, double, const Estimate&) { useless_[row] = {}; });
}

void Sketcher::read_block(const SparseColumns& buckets, const Amplitudes& block) {
  std::vector<WalkedBucket> walked;
  for (std::size_t offset = 0; offset < block.count; ++offset) {
    const Bucket bucket = buckets[block.first_source + offset];
    walked.emplace_back(block, offset, amplitude_.parities, bucket.size());
    read_useless_rows(bucket, walked.back(), 1U << offset);
  }
  for (Node row = 0; row < std::ssize(scales_); ++row) {
    if (scales_[row] == 0) continue;
    const std::uint32_t marks = std::exchange(marks_[row], 0);
    const double inverse_scale = 1 / scales_[row];
    RowReading& reading = readings_[row];
    double peak = reading.peak;
    double squares = 0;
    for (std::size_t offset = 0; offset < walked.size(); ++offset) {
      const int is_free = 1 - static_cast<int>(marks >> offset & 1);
      const double magnitude = is_free * length_of(walked[offset][row]);
      reading.buckets[level_of(magnitude * inverse_scale)] += is_free;
      peak = std::max(peak, magnitude);
      squares += magnitude * magnitude;
    }
    reading.peak = peak;
    reading.squares += in_units(squares * inverse_scale * inverse_scale);
  }
}

// Only the rank that has walked a node's bucket keeps the node's estimates, so the sum is exact.
void Sketcher::share(Comm team, const std::vector<bool>& walked_here) {
  if (team.size() == 1) return;
  for (std::size_t node = 0; node < walked_here.size(); ++node) {
    if (walked_here[node]) continue;
    std::fill(estimates_.begin() + starts_[node], estimates_.begin() + starts_[node + 1],
              Estimate{});
  }
  static_assert(sizeof(Estimate) == 3 * sizeof(double));
  team.sum_each(std::span(reinterpret_cast<double*>(estimates_.data()), 3 * estimates_.size()));

  std::vector<std::int64_t> sums;
  std::vector<double> peaks;
  sums.reserve(readings_.size() * (RowReading::kLevels + 1));
  for (const RowReading& reading : readings_) {
    sums.insert(sums.end(), reading.buckets.begin(), reading.buckets.end());
    sums.push_back(reading.squares);
    peaks.push_back(reading.peak);
  }
  team.sum_each(sums);
  team.max_each(std::span(peaks));
  const std::int64_t* sum = sums.data();
  const double* peak = peaks.data();
  for (RowReading& reading : readings_) {
    for (std::int32_t& count : reading.buckets) count = static_cast<std::int32_t>(*sum++);
    reading.squares = *sum++;
    reading.peak = *peak++;
  }
}

std::vector<RowReading> Sketcher::read(Comm team, std::span<const double> scales, int buckets,
                                       double tolerance, const ProgressReport& report) {
  const SparseColumns all = next_deal(scales, buckets);
  buckets_ = buckets;
  scales_ = scales;
  readings_.assign(scales.size(), {});
  const std::size_t width = std::min<std::size_t>(engine_.block_width(), kMostBucketsAtOnce);
  std::vector<bool> walked_here(scales.size());
  team.agree([&] {
    for (std::size_t first = team.rank() * width; first < all.size();
         first += team.size() * width) {
      const SparseColumns some = all.part(first, width);
      engine_.walk_vectors(some, std::span(&amplitude_.t, 1), tolerance,
                           [&](const Amplitudes& block) { read_block(some, block); });
      for (std::size_t bucket = 0; bucket < some.size(); ++bucket) {
        for (const auto [node, value] : some[bucket]) walked_here[node] = true;
      }
      if (report) report(static_cast<double>(first) / all.size());
    }
  });
  share(team, walked_here);
  for (std::size_t row = 0; row < scales.size(); ++row)
    noise_[row] = readings_[row].sum_of_squares(scales[row]);
  ++deals_;
  return std::move(readings_);
}

}  // namespace qlp
