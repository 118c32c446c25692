#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "methods/scores/scorer.h"
#include "methods/search/shortlist.h"

namespace qlp {

struct ScreenOptions {
  /// The list differs from that of `top_pairs` with at most this probability.
  double miss_chance = 1e-4;
  /// The sketches may cost this share of walking all columns, beyond the walks that they save.
  double allowed_waste = 0.08;
  std::int64_t seed = 1;
  /// Takes a line about each sketch.
  std::function<void(std::string_view line)> detail = [](std::string_view /*line*/) {};
};

struct ScreenResult {
  std::vector<Prediction> predictions;
  /// How many columns and buckets were walked.
  Node columns = 0;
  std::int64_t buckets = 0;
  /// How many rows were ruled out by sketches. If none were, no pair can have been missed.
  Node cleared = 0;
};

/// Whether screening could pay on a graph of this size, within the `allowed_waste`.
bool screening_may_pay(const SplitGraph& whole, const ScreenOptions& options);

/// Collective: the list of `top_pairs`, for a scorer of one `WalkAmplitude`, from fewer walks. The
/// scores are exact. The whole result is the same on any number of ranks.
ScreenResult screen_top_pairs(Comm team, Scorer& scorer, const WalkAmplitude& amplitude,
                              std::int64_t count, const ScreenOptions& options,
                              const ProgressReport& report = {}, HitTally* tally = nullptr);

}  // namespace qlp
