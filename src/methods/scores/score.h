#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "graph/cost/workload.h"
#include "graph/structure/sparse_columns.h"
#include "methods/scores/tie_rule.h"
#include "support/allowed_values.h"
#include "walk/engines.h"

namespace qlp {

/// Receives this rank's rows of a score's columns. `column` is an index into the list of sources.
struct ColumnSink {
  template <typename Value>
  using Take = std::function<void(std::size_t variant, std::size_t column, std::span<const Value>)>;

  /// False for an entry that will be ignored, which a costly score may then leave out.
  std::function<bool(std::size_t column, Node row)> wants;
  /// Set only if a few listed pairs are wanted. It gives those of a column, with the row second.
  std::function<std::span<const Edge>(std::size_t column)> listed;
  /// Takes a value for each row.
  Take<double> dense;
  /// Takes entries in any order. A row without an entry scores 0.
  Take<SparseColumns::Entry> sparse;
};

/// Collective: gives `sink` the column of each source, once for each variant. If `threshold` is
/// above 0, values that do not exceed it may be left out.
using ScoreColumns =
    std::function<void(std::span<const Node> sources, double threshold, ColumnSink& sink)>;

/// What a score is computed on. The graph and the engine must outlive the `ScoreColumns`.
struct ScoreInput {
  const Graph& graph;
  /// The engine that `Score::engine_use` asked for, or null.
  Engine* engine = nullptr;
  /// How many columns will be asked for in all, which tells how much preparation is worth doing.
  Node planned_columns = kMaxNodes;
};

/// What scores are made from: the user's choices, and a few facts about the graph.
struct ScoreSettings {
  /// The values that the user listed for each parameter, ascending. Empty for the default grid.
  std::vector<double> times;
  std::vector<double> lo_alpha;
  std::vector<double> katz_beta;
  std::string engine = EngineSettings{}.name;
  Hamiltonian::Kind hamiltonian = Hamiltonian::kAdjacency;
  /// The methods to compute, in any order. Empty for all methods.
  std::vector<std::string> methods;
  double mean_degree = 0;
  double mean_square_weight = 1;
  /// Of the training graph, or of a graph that contains it. See `Score::needs_largest_eigenvalue`.
  double largest_eigenvalue = 0;

  bool asks_for(const std::string& method) const {
    return methods.empty() || std::ranges::count(methods, method) > 0;
  }
};

/// A score that sums over the paths of two or three steps between two nodes. A path counts as the
/// product of its inner nodes' weights, which are positive. Edges have no weights here.
struct PathSum {
  int steps;
  double (*weight)(double degree);
};

/// A score whose value is the length of a pair's amplitudes of these parities, times a factor.
struct WalkAmplitude {
  double t;
  std::vector<Parity> parities;
  /// Takes the sum of the pair's strengths, and must not fall as that sum grows.
  double (*factor)(double degrees) = [](double) { return 1.0; };
};

/// What the paths of two and three steps add to a pair's score. A path's *term* is the product of
/// the absolute entries of `matrix` along it, and of the factors of its inner nodes. Only the order
/// of the terms of one pair and one length matters.
struct PathTerms {
  /// Whether the score has no such terms, has only these, or starts with them as a series in its
  /// parameter.
  enum Role { kUnused, kAll, kLeading };

  Role role = kUnused;
  bool has_two_steps = true;
  bool has_three_steps = true;
  Hamiltonian::Kind matrix = Hamiltonian::kAdjacency;
  /// One for each node, or empty if all are 1.
  std::vector<double> node_factors;
  /// For factors that depend on the pair: sets those of the inner nodes of its paths.
  std::function<void(Edge pair, std::span<double> factors)> set_factors;
};

/// A symmetric matrix that ranks pairs of nodes, highest first. Its values may have either sign,
/// and must not depend on how the nodes are numbered.
///
/// One computation can give several such matrices, as a quantum walk gives even and odd at each t.
/// These are the score's variants: the first method at each value of the grid, then the next
/// method. Run folders store outcomes by the number of the variant, so this order is fixed.
class Score {
 public:
  struct Method {
    /// The name in results.h5 and for `qlp predict --method`.
    std::string name;
    std::string description;
  };
  /// A number in the score's formula, which is tuned on training edges.
  struct Parameter {
    const char* name;
    const char* description;
    /// The key in `[ranking]` that lists values, and the help for the flag of the same name.
    const char* key;
    const char* help;
    AllowedNumbers<double> allowed;
    std::vector<double> ScoreSettings::*listed;
    /// The values to choose among, ascending. A score gives its default grid here, and the
    /// constructor of `Score` replaces it with the `listed` values, if there are any.
    std::vector<double> grid;
    /// What `qlp predict` takes in place of the default grid, unless the user asks for tuning.
    std::vector<double> untuned;
  };
  struct ColumnCost {
    /// The time to compute one column, and the memory to compute a batch of columns.
    Cost cost;
    /// How many of a column's values are not 0, in each variant.
    double entries = 0;
  };

  /// Keeps only the `methods` that the settings ask for, which may be none.
  Score(const ScoreSettings& settings, std::vector<Method> methods,
        std::optional<Parameter> parameter = std::nullopt)
      : methods_(std::move(methods)), parameter_(std::move(parameter)) {
    std::erase_if(methods_, [&](const Method& method) { return !settings.asks_for(method.name); });
    if (parameter_ && !(settings.*parameter_->listed).empty())
      parameter_->grid = settings.*parameter_->listed;
  }
  virtual ~Score() = default;

  const std::vector<Method>& methods() const { return methods_; }
  const std::optional<Parameter>& parameter() const { return parameter_; }
  std::size_t variants() const {
    return methods_.size() * (parameter_ ? parameter_->grid.size() : 1);
  }
  /// Run folders know the score's tasks by this name.
  virtual std::string name() const {
    std::string joined;
    for (const Method& method : methods_) joined += (joined.empty() ? "" : "+") + method.name;
    return joined;
  }
  /// False only for quantum link prediction itself, which the other scores are compared with.
  virtual bool is_rival() const { return true; }

  /// False for a score that treats a weighted graph as if it had no weights. The user is told so.
  virtual bool uses_weights() const { return true; }

  /// Whether the caller must measure `ScoreSettings::largest_eigenvalue` for this score.
  virtual bool needs_largest_eigenvalue() const { return false; }
  /// Throws `InputError` if the grid does not suit the graph. The message starts with `subject`.
  virtual void check_grid(std::string_view /*subject*/) const {}
  /// What the score asks of an engine, if it uses one. The engine must pass an audit first.
  virtual std::optional<EngineUse> engine_use() const { return {}; }
  virtual TieRule tie_rule(std::size_t /*variant*/) const { return TieRule::for_sums(); }
  /// If a score of one variant has one of these forms, its best pairs are found from few columns. A
  /// score that `uses_weights` is a `PathSum` only on an unweighted graph.
  virtual std::optional<PathSum> as_path_sum() const { return {}; }
  virtual std::optional<WalkAmplitude> as_walk_amplitude() const { return {}; }
  /// For a score of one variant. The graph is whole, and must outlive the result.
  virtual PathTerms path_terms(const Graph& /*graph*/) const { return {}; }
  virtual ColumnCost cost(const Workload& workload) const = 0;

  /// Collective: does the work that all columns share.
  virtual ScoreColumns prepare(const ScoreInput& input) const = 0;

 private:
  std::vector<Method> methods_;
  std::optional<Parameter> parameter_;
};

using SharedScore = std::shared_ptr<const Score>;
using Scores = std::vector<SharedScore>;

}  // namespace qlp
