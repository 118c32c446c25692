#include "methods/sampling/qlp_sampler.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "graph/structure/sparse_columns.h"
#include "methods/sampling/obstacles.h"
#include "support/error.h"
#include "support/math/dense_algebra.h"

namespace qlp {
namespace {

// The running sums that `ShotProcess::draw_column` takes. Every rank adds up the whole column, so
// that rounding does not depend on how the rows are divided.
void accumulate_useful(Comm comm, const Amplitudes& block, std::size_t offset, Node column,
                       std::span<const SparseColumns::Entry> edges,
                       std::vector<double>& cumulative) {
  cumulative.clear();
  double sum = 0;
  for (const Parity parity : kParities) {
    const std::span<const double> local = block.column(parity, offset);
    std::vector<double> amplitudes = comm.concatenate(std::vector(local.begin(), local.end()));
    amplitudes[column] = 0;
    for (const SparseColumns::Entry edge : edges) amplitudes[edge.row] = 0;
    for (const double amplitude : amplitudes) cumulative.push_back(sum += amplitude * amplitude);
  }
}

}  // namespace

// p_good is guessed from the leading term of its series in t.
double guessed_columns(const GraphSize& size, Hamiltonian::Kind hamiltonian,
                       const SampleRequest& request) {
  const double wedges = (size.two_step_paths - 2.0 * size.edges) / size.nodes;
  // In a regular graph of degree k, each entry of the normalised matrix is 1 / k.
  const double squared_entry = hamiltonian == Hamiltonian::kNormalized
                                   ? size.nodes / std::max(size.two_step_paths, 1.0)
                                   : size.mean_square_weight;
  const double leading = std::pow(request.t, 4) * squared_entry * squared_entry * wedges / 4;
  if (leading < kRarestUsefulShot) return 1;
  const double shots = request.count * (1 / leading + 1.5);
  return -size.nodes * std::expm1(-shots / size.nodes);
}

EngineUse sampling_use(EngineSettings engine, const GraphSize& size, const SampleRequest& request) {
  engine.planned_sources =
      static_cast<Node>(guessed_columns(size, engine.hamiltonian, request)) + 1;
  return {std::move(engine), EngineOutput::kColumns, {request.t}};
}

std::int64_t batch_quota(std::int64_t count, Node columns, Node nodes) {
  return std::min(count, 3 * count * columns / nodes + std::int64_t{4} * columns + 4096);
}

// The first horizon is the clock at which the sampler gives up. By then even the rarest share that
// it accepts should have given 20 more samples than needed, which allows for bad luck.
QlpSampler::QlpSampler(Engine& engine, const SampleRequest& request)
    : engine_(engine),
      request_(request),
      nodes_(engine.graph().node_count()),
      rarest_share_(std::max(kRarestUsefulShot, engine.tolerance())),
      process_(nodes_, digest_of(request.seed, engine.graph().digest(), "shots")),
      earliest_(request.count, (request.count + 20) / (rarest_share_ * nodes_)) {}

ShotBatch QlpSampler::walk(NodeRange places) const {
  double horizon = earliest_.horizon();
  if (!good_.empty()) horizon = std::min(horizon, clock_for(2.0 * request_.count + 200));
  return walk(places, {batch_quota(request_.count, places.size(), nodes_), horizon});
}

ShotBatch QlpSampler::walk(NodeRange places, EarliestShots earliest) const {
  if (places.size() == 0) return {{places, earliest_.horizon()}};
  const std::span<const Node> columns = process_.columns().subspan(places.begin, places.size());
  const SparseColumns edges = edge_columns(engine_.graph(), columns);
  std::vector<double> good(columns.size());
  std::vector<double> cumulative;
  engine_.walk(columns, std::array{request_.t}, [&](const Amplitudes& block) {
    for (std::size_t offset = 0; offset < block.count; ++offset) {
      const std::size_t c = block.first_source + offset;
      accumulate_useful(engine_.graph().comm(), block, offset, columns[c], edges[c], cumulative);
      good[c] = cumulative.back();
      process_.draw_column(places.begin + static_cast<Node>(c), cumulative, earliest);
    }
  });
  std::vector<UsefulShot> shots = earliest.take();
  return {{places, earliest.horizon()}, std::move(good), std::move(shots)};
}

void QlpSampler::add(const ShotBatch& batch) {
  if (batch.extent.places.size() > 0 && batch.extent.places.begin != columns_done())
    throw Error("the stored batches of a sampler leave a gap, or overlap");
  extents_.push_back(batch.extent);
  good_.insert(good_.end(), batch.good.begin(), batch.good.end());
  for (const UsefulShot& shot : batch.shots) earliest_.add(shot);
}

// The clock by which so many useful shots should have happened. To err on the late side, it takes a
// low estimate of p_good from the columns walked so far.
double QlpSampler::clock_for(double useful_shots) const {
  const double size = columns_done();
  const double mean = std::accumulate(good_.begin(), good_.end(), 0.0) / size;
  const double mean_square = dot(good_, good_) / size;
  const double error = std::sqrt(std::max(mean_square - mean * mean, 0.0) / size);
  const double p_good = std::max({mean - 2 * error, mean / 2, rarest_share_});
  return useful_shots / (p_good * nodes_);
}

Node QlpSampler::likely_columns() const {
  if (good_.empty()) return 0;
  const double clock = clock_for(request_.count + 2 * std::sqrt(request_.count));
  return std::max(columns_done(), process_.columns_reached(std::min(clock, earliest_.horizon())));
}

// Each worker walks a few blocks, and all learn what the others found.
void QlpSampler::walk_round(Comm workers) {
  constexpr std::int64_t kMostBlocks = 16;
  // Fewer columns would not be worth an exchange between the workers.
  const std::int64_t width = std::max(engine_.block_width(), 16);
  const std::int64_t blocks = (likely_columns() - columns_done()) / (width * workers.size());
  const std::int64_t each = width * std::clamp<std::int64_t>(blocks, 1, kMostBlocks);
  const auto first_of = [&](int worker) {
    return static_cast<Node>(std::min<std::int64_t>(columns_done() + worker * each,
                                                    process_.columns_reached(earliest_.horizon())));
  };
  const NodeRange places{first_of(workers.rank()), first_of(workers.rank() + 1)};
  ShotBatch own{};
  // A lone worker may share its graph with other ranks. `agree` would turn an exception of this
  // rank alone into an `Error`, which callers take to mean that all those ranks have failed.
  const auto work = [&] { own = walk(places); };
  workers.size() == 1 ? work() : workers.agree(work);
  for (const auto& extent : workers.concatenate(std::vector{own.extent}))
    extents_.push_back(extent);
  for (const double good : workers.concatenate(std::move(own.good))) good_.push_back(good);
  for (const UsefulShot& shot : workers.concatenate(std::move(own.shots))) earliest_.add(shot);
}

Samples QlpSampler::finish(Comm workers, const std::function<void(double)>& progress) {
  earliest_.trim();
  while (columns_done() < process_.columns_reached(earliest_.horizon())) {
    walk_round(workers);
    earliest_.trim();
    if (progress) progress(static_cast<double>(columns_done()) / likely_columns());
  }
  for (const auto& [places, horizon] : extents_) {
    if (horizon >= earliest_.horizon()) continue;
    // This batch stopped too early: its columns may hold more of the samples.
    for (const UsefulShot& shot : walk(places, {request_.count, earliest_.horizon()}).shots) {
      if (shot.clock > horizon) earliest_.add(shot);
    }
    earliest_.trim();
  }
  std::vector<UsefulShot> shots = earliest_.take();
  if (std::ssize(shots) == request_.count) return sequence(std::move(shots));
  return {.failure = rare_shots_reason(rarest_share_, request_.t) +
                     (rarest_share_ > kRarestUsefulShot ? ", which is below the tolerance" : "")};
}

Samples QlpSampler::sequence(std::vector<UsefulShot> shots) const {
  std::sort(shots.begin(), shots.end());
  Samples samples;
  samples.pairs.reserve(shots.size());
  samples.parities.reserve(shots.size());
  for (const UsefulShot& shot : shots) {
    samples.pairs.push_back({shot.column, shot.measured % nodes_});
    samples.parities.push_back(shot.measured < nodes_ ? kEven : kOdd);
  }
  const std::vector<std::int64_t> counts = curve_points(request_.count);
  std::vector<double> clocks(counts.size());
  for (std::size_t k = 0; k < counts.size(); ++k) clocks[k] = shots[counts[k] - 1].clock;
  const std::vector<std::int64_t> useless = process_.useless_shots(clocks, good_);
  for (std::size_t k = 0; k < counts.size(); ++k)
    samples.costs.push_back({.attempts = counts[k] + useless[k]});
  return samples;
}

}  // namespace qlp
