#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "methods/sampling/samples.h"
#include "methods/sampling/shot_process.h"
#include "walk/engines.h"

namespace qlp {

struct QlpRequest {
  double t = 1;
  std::int64_t count = 1;
  std::int64_t seed = 1;
};

/// How many columns the request will need, before any is known.
double guessed_columns(const GraphSize& size, const QlpRequest& request);
/// What the request asks of an engine. Samplers that are to agree must plan alike.
EngineUse sampling_use(EngineSettings engine, const GraphSize& size, const QlpRequest& request);

/// What a stretch of a `ShotProcess`'s columns yields.
struct ShotBatch {
  struct Extent {
    NodeRange places;
    /// The batch has all the useful shots of its columns up to this clock.
    double horizon;
  };
  Extent extent;
  /// Each column's probability of a useful pair.
  std::vector<double> good;
  std::vector<UsefulShot> shots;
};

/// The paper's Algorithm 3, drawn exactly: the first `count` useful shots of a `ShotProcess`.
///
/// `finish` does it all. To spread the work, batches may first be walked by other samplers for the
/// same graph and request, and added. The samples do not depend on how the columns were shared out.
/// Check `walk_obstacle` first: otherwise a hopeless case shows only after every column is walked.
/// All but `add` and `likely_columns` is collective on the engine's graph.
class QlpSampler {
 public:
  /// `engine` must outlive the sampler. Shots that are rarer than its tolerance cannot be told
  /// from its error, and make the sampler give up.
  QlpSampler(Engine& engine, const QlpRequest& request);

  /// Keeps two or three times these columns' likely share of the samples. In the rare case that
  /// this turns out too little, `finish` walks them again.
  ShotBatch walk(NodeRange places) const;

  /// Batches are added in order of place, from 0 and without gaps.
  void add(const ShotBatch& batch);

  /// How many columns will be needed in all, judging cautiously by those added, if there are any.
  Node likely_columns() const;

  /// Walks the columns that are still needed, and ends the sampler's use. Collective also on
  /// `workers`, which share the columns out: each has its own engine and the same batches.
  Samples finish(Comm workers = Comm::self(), const std::function<void(double)>& progress = {});

 private:
  Node columns_done() const { return static_cast<Node>(good_.size()); }
  double clock_for(double useful_shots) const;
  ShotBatch walk(NodeRange places, EarliestShots earliest) const;
  void walk_round(Comm workers);
  Samples sequence(std::vector<UsefulShot> shots) const;

  Engine& engine_;
  QlpRequest request_;
  Node nodes_;
  double rarest_share_;
  ShotProcess process_;
  EarliestShots earliest_;
  std::vector<double> good_;
  std::vector<ShotBatch::Extent> extents_;
};

/// The most useful shots that `QlpSampler::walk` keeps for so many of the N columns.
std::int64_t batch_quota(std::int64_t count, Node columns, Node nodes);

}  // namespace qlp
