#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "api/tune.h"
#include "api/validate.h"
#include "methods/explanation/explanation.h"
#include "methods/search/predictions.h"

namespace qlp {

/// Collective: gives each rank the whole of `graph`, with the sides that its candidate pairs must
/// lie across. `declared` and `candidates` are as in `candidate_sides`.
SplitGraph graph_to_predict_on(Graph graph, const Sides& declared = {},
                               const std::string& candidates = "", const Listener& listener = {});

struct PredictOptions {
  ScoreOptions score;
  /// How many of the best candidate pairs to list; at least 1.
  std::int64_t top = 1;
  /// If there are any, each of these distinct nodes gets a list of its `top` pairs, in this order.
  std::vector<Node> nodes;
  /// If given, exactly these pairs are scored, and `top` and `nodes` have no effect.
  std::optional<std::vector<Edge>> pairs;
  bool explain = false;
  /// Whether to check the list on hidden edges. This does not go with `pairs`.
  bool validate = false;
};

struct PredictResult {
  TunedScore tuned;
  /// As from `search_pairs` or `score_pairs`.
  std::vector<Prediction> predictions;
  /// These two are set only if the options ask for them. The explanations are in the order of the
  /// predictions.
  std::optional<std::vector<Explanation>> explanations;
  std::optional<Validation> validation;
};

/// Collective: tunes the score, audits its engine, and predicts. `whole` is from
/// `graph_to_predict_on`. Every rank gives the same options and gets the same result. Throws
/// `InputError` at once if the list could not fit in memory.
PredictResult predict(Comm world, const SplitGraph& whole, const PredictOptions& options,
                      const Listener& listener = {});

}  // namespace qlp
