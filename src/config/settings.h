#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "config/config_value.h"
#include "graph/split.h"
#include "walk/engines.h"

namespace qlp {

/// `count` evenly spaced values, ends included, rounded so that 0.3 is not 0.30000000000000004.
std::vector<double> time_grid(double start, double stop, int count);

/// What to compute for one network. Lists of times are ascending.
struct Settings {
  std::int64_t seed = 1;
  int folds = 10;
  std::vector<double> t = time_grid(0.1, 5, 50);
  EngineSettings engine;
  /// Start nodes to estimate from; none for exact values.
  std::optional<Node> sources;
  /// Walks to estimate from, each from many nodes at once. Never together with `sources`.
  std::optional<int> probes;
  /// How often a walk of probes saves its state; 0 for never.
  static constexpr double kCheckpointMinutes = 3;
  double checkpoint_minutes = kCheckpointMinutes;
  int ranks_per_matrix = 1;
  std::int64_t samples = 0;
  double sample_t = 1;
  /// Empty where no ranking is wanted.
  std::vector<double> ranking_t;

  /// The indices of the splits that hold out edges, and of those with the whole graph before them.
  Range test_splits() const { return {0, folds}; }
  Range all_splits() const { return {Split::kWhole, folds}; }
  Split split(int index) const {
    return index == Split::kWhole ? Split() : Split::fold(index, folds, seed);
  }
};

/// A key that may stand at the top level and in `[[network]]`.
struct SettingKey {
  const char* name;
  /// Whether a list means one network for each item.
  bool sweeps;
  void (*read)(const ConfigValue& value, Settings& settings);
  /// The value as TOML that `read` takes back exactly. Empty leaves the key out, which keeps
  /// the frozen form of an experiment what it was in the releases before that key.
  std::string (*write)(const Settings& settings);
};

std::span<const SettingKey> setting_keys();

}  // namespace qlp
