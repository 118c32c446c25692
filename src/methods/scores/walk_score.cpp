// Scores from the quantum walk exp(iAt). One walk from a node gives a column at every t.
//
// In quantum link prediction (Moutinho et al., arXiv:2211.16331), a pair's even score is its entry
// of cos(At) squared, and its odd score is its entry of sin(At) squared. The score ctqw (Goldsmith
// et al., arXiv:2208.11030) is even plus odd, times the sum of the pair's degrees, or with weights
// their strengths.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "methods/scores/score.h"
#include "walk/default_times.h"

namespace qlp {
namespace {

Score::Parameter walk_time(const ScoreSettings& settings, std::vector<double> untuned = {}) {
  static const std::string help = fmt::format(
      "Walk time, or a list to choose the best of; for adjacency, auto is {} (default {} for even "
      "and odd, auto for ctqw)",
      fmt::join(default_times(Hamiltonian::kAdjacency).ranking, ","),
      default_times(Hamiltonian::kAdjacency).single);
  return {.name = "t",
          .description = "duration of the quantum walk",
          .key = "t",
          .help = help.c_str(),
          .allowed = {0, kLongestTime},
          .listed = &ScoreSettings::times,
          .grid = default_times(settings.hamiltonian).ranking,
          .untuned = std::move(untuned)};
}

class WalkScore : public Score {
 public:
  WalkScore(const ScoreSettings& settings, std::vector<Method> methods, Parameter time)
      : Score(settings, std::move(methods), std::move(time)),
        engine_{.name = settings.engine,
                .tolerance = TieRule::kEngineTolerance,
                .hamiltonian = settings.hamiltonian} {}

  TieRule tie_rule(std::size_t variant) const override {
    return TieRule::for_amplitudes(times()[variant % times().size()]);
  }

  std::optional<EngineUse> engine_use() const override {
    return EngineUse{engine_, EngineOutput::kColumns, times()};
  }

  // Between nodes without an edge, cos(Ht) starts with H² and sin(Ht) with H³. A walk can also stay
  // in place on the Laplacian's diagonal, so there both lengths of path enter both parities.
  PathTerms path_terms(const Graph& /*graph*/) const override {
    const std::vector<Parity> parities = as_walk_amplitude().value_or(WalkAmplitude{}).parities;
    const auto has = [&](Parity parity) {
      return engine_.hamiltonian == Hamiltonian::kLaplacian ||
             std::ranges::count(parities, parity) > 0;
    };
    return {PathTerms::kLeading, has(kEven), has(kOdd), engine_.hamiltonian};
  }

  ColumnCost cost(const Workload& workload) const override {
    return {column_cost(workload, *engine_use()), static_cast<double>(workload.nodes)};
  }

 protected:
  const std::vector<double>& times() const { return parameter()->grid; }

 private:
  EngineSettings engine_;
};

class QlpScore : public WalkScore {
 public:
  explicit QlpScore(const ScoreSettings& settings)
      : WalkScore(settings, {{"even", "even"}, {"odd", "odd"}},
                  walk_time(settings, {default_times(settings.hamiltonian).single})) {
    for (const Parity parity : kParities) {
      if (settings.asks_for(kParityNames[parity])) parities_.push_back(parity);
    }
  }

  std::string name() const override { return "qlp"; }
  bool is_rival() const override { return false; }
  std::optional<WalkAmplitude> as_walk_amplitude() const override {
    return WalkAmplitude{times().front(), parities_};
  }

  ScoreColumns prepare(const ScoreInput& input) const override {
    return [engine = input.engine, times = times(), parities = parities_](
               std::span<const Node> sources, double /*threshold*/, ColumnSink& sink) {
      engine->walk(sources, times, [&](const Amplitudes& block) {
        for (std::size_t p = 0; p < parities.size(); ++p) {
          for (std::size_t offset = 0; offset < block.count; ++offset) {
            sink.dense(p * times.size() + block.time, block.first_source + offset,
                       block.column(parities[p], offset));
          }
        }
      });
    };
  }

 private:
  std::vector<Parity> parities_;
};

// The columns hold the square root of the score, since its errors are absolute like an amplitude's.
class CtqwScore : public WalkScore {
 public:
  explicit CtqwScore(const ScoreSettings& settings)
      : WalkScore(settings,
                  {{"ctqw", "the walk's transition probability times the sum of the degrees"}},
                  walk_time(settings)) {}

  std::optional<WalkAmplitude> as_walk_amplitude() const override {
    return WalkAmplitude{times().front(), {kEven, kOdd}, [](double k) { return std::sqrt(k); }};
  }

  ScoreColumns prepare(const ScoreInput& input) const override {
    return [engine = input.engine, times = times(), degrees = input.graph.strengths()](
               std::span<const Node> sources, double /*threshold*/, ColumnSink& sink) {
      std::vector<double> roots(engine->graph().rows().size());
      engine->walk(sources, times, [&](const Amplitudes& block) {
        // A probability within the noise becomes 0, or the degrees would magnify it into a score.
        const double least = std::pow(TieRule::for_amplitudes(times[block.time]).noise(), 2);
        const double* row_degrees = degrees.data() + block.rows.begin;
        for (std::size_t offset = 0; offset < block.count; ++offset) {
          const double degree = degrees[sources[block.first_source + offset]];
          const std::span<const double> even = block.column(kEven, offset);
          const std::span<const double> odd = block.column(kOdd, offset);
          for (std::size_t i = 0; i < roots.size(); ++i) {
            const double probability = even[i] * even[i] + odd[i] * odd[i];
            roots[i] = probability > least ? std::sqrt(probability * (degree + row_degrees[i])) : 0;
          }
          sink.dense(block.time, block.first_source + offset, roots);
        }
      });
    };
  }
};

}  // namespace

Scores qlp_score(const ScoreSettings& settings) {
  return {std::make_shared<QlpScore>(settings)};
}

Scores ctqw_score(const ScoreSettings& settings) {
  return {std::make_shared<CtqwScore>(settings)};
}

}  // namespace qlp
