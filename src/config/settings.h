#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "config/config_value.h"
#include "graph/splits/split.h"
#include "walk/default_times.h"
#include "walk/engines.h"

namespace qlp {

/// `count` evenly spaced values, ends included, rounded so that 0.3 is not 0.30000000000000004.
std::vector<double> time_grid(double start, double stop, int count);
std::vector<double> default_time_grid(Hamiltonian::Kind hamiltonian);

/// The rivals that release 1.0.0 always ranked.
std::vector<std::string> released_scores();

constexpr double kCheckpointMinutes = 3;
/// The K of precision_at and hits_at for a ranking that needs those metrics but lists no K.
constexpr std::array<std::int64_t, 2> kDefaultK{10, 100};

/// The table [complexity]. Each list of numbers is ascending.
struct ComplexitySettings {
  std::vector<double> t = default_times(Hamiltonian::kAdjacency).complexity;
  /// The error of the quantum simulation, which sets its number of steps.
  double error = 1e-3;
  /// The names of samplers that do not read every degree, in alphabetical order.
  std::vector<std::string> rivals{"a2_rejection", "hub2",   "hub3",  "return2", "return3",
                                  "scout2",       "scout3", "vote2", "vote3"};
  std::vector<std::int64_t> walks{1, 4, 16, 64, 256, 1024};
  /// The useful samples that a rival draws on each fold, with each number of walks.
  std::int64_t samples = 500;
};

/// What to compute for one network. Lists of times are ascending.
struct Settings {
  std::int64_t seed = 1;
  /// 0 holds nothing out. A network with a `TestSet` has 1.
  int folds = 10;
  bool keep_connected = false;
  std::vector<double> t = default_time_grid(Hamiltonian::kAdjacency);
  EngineSettings engine;
  /// How many start nodes to estimate the probabilities from; none for exact values.
  std::optional<Node> sources;
  /// How many probes to estimate them from instead. A probe is a walk from many nodes at once.
  std::optional<int> probes;
  /// How often a walk of probes saves its state; 0 for never.
  double checkpoint_minutes = kCheckpointMinutes;
  int ranks_per_matrix = 1;
  std::int64_t samples = 0;
  double sample_t = default_times(Hamiltonian::kAdjacency).single;
  /// The samplers that run beside QLP, each with its `SampleRequest::parameter`. The default must
  /// stay, because a plan.json that lacks the key means these two.
  std::map<std::string, std::int64_t> classical_samplers{{"a2", 0}, {"a3", 0}};
  /// Empty where no ranking is wanted.
  std::vector<double> ranking_t;
  /// The methods that are ranked beside even and odd, in the order of `method_names`.
  std::optional<std::vector<std::string>> scores;
  /// Empty for a grid that suits the network.
  std::vector<double> lo_alpha;
  std::vector<double> katz_beta;
  /// How many columns to estimate the ranking's metrics from; none for exact values.
  std::optional<Node> ranking_sources;
  /// The K of precision_at and hits_at, in the user's order. Empty where they are not wanted.
  std::vector<std::int64_t> k;
  /// One of `tuning_metrics`.
  std::string tune_by = "average_precision";
  std::optional<ComplexitySettings> complexity;
  /// One of `candidate_choices`, or empty to go by the file.
  std::string candidates;
  std::string group;

  /// `scores` if it is set, and otherwise the `released_scores` and lo.
  std::vector<std::string> rivals() const;
  Foldable foldable() const { return keep_connected ? Foldable::kOutsideForest : Foldable::kAll; }

  /// Indices of splits. The test splits hold out edges; `all_splits` puts the whole graph first.
  Range test_splits() const { return {0, folds}; }
  Range all_splits() const { return {Split::kWhole, folds}; }
};

/// A key that may stand at the top level and in `[[network]]`.
struct SettingKey {
  const char* name;
  /// Whether a list means one network for each item.
  bool sweeps;
  void (*read)(const ConfigValue& value, Settings& settings);
  /// The value as TOML that `read` takes back exactly. Empty text leaves the key out. A new key
  /// must be left out at its default, so that experiments keep the frozen form that they had.
  std::string (*write)(const Settings& settings);
};

std::span<const SettingKey> setting_keys();

}  // namespace qlp
