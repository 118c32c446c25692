#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "methods/sampling/samples.h"
#include "plan/study.h"

namespace qlp {

enum Sampler { kA2Sampler, kA3Sampler, kQlpSampler };
constexpr std::array<const char*, 3> kSamplerNames{"a2", "a3", "qlp"};

/// What one sampler gave on one graph.
struct SamplerOutcome {
  struct Facts {
    /// The samples that are held-out edges, by parity. A classical sampler's are all in the first.
    std::array<std::int64_t, 2> correct{};
    std::int64_t edges = 0;
    std::int64_t max_degree = 0;
  };
  Samples samples;
  Facts facts;

  /// Collective: counts the held-out edges among samples, which are the same on every rank. Throws
  /// `Error` if one is a training edge.
  static SamplerOutcome judged(Samples samples, const SplitGraph& split);

  Record to_record() const;
  static SamplerOutcome from_record(const Record& record);
};

/// The folds, or else the whole graph.
Range sampled_splits(const Settings& settings);

/// Writes `sampling/` into a network's group, holding one outcome's samples at a time.
void write_sampling(const Settings& settings,
                    const std::function<SamplerOutcome(Sampler, int split)>& load,
                    const h5::Group& network);

}  // namespace qlp
