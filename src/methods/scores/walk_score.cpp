// Quantum link prediction (Moutinho et al., arXiv:2211.16331): the even score of a pair is its
// entry of cos(At) squared, and the odd score that of sin(At). One walk from a node gives both, at
// every t.

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "methods/scores/score_list.h"

namespace qlp {
namespace {

class WalkScore : public Score {
 public:
  explicit WalkScore(ScoreSettings settings) : settings_(std::move(settings)) {}

  std::string name() const override { return "qlp"; }

  std::vector<Method> methods() const override {
    std::vector<Method> methods;
    methods.reserve(settings_.parities.size());
    for (const Parity parity : settings_.parities)
      methods.push_back({kParityNames[parity], kParityNames[parity]});
    return methods;
  }

  std::optional<Parameter> parameter() const override {
    return Parameter{"t", "duration of the quantum walk", settings_.times};
  }

  TieRule tie_rule(std::size_t variant) const override {
    return TieRule::for_amplitudes(settings_.times[variant % settings_.times.size()]);
  }

  std::optional<EngineUse> engine_use() const override {
    return EngineUse{
        {settings_.engine, TieRule::kEngineTolerance}, EngineOutput::kColumns, settings_.times};
  }

  ColumnCost cost(const Workload& workload) const override {
    return {column_cost(workload, *engine_use()), static_cast<double>(workload.nodes)};
  }

  ScoreColumns prepare(const Graph& /*graph*/, Engine* engine) const override {
    return [engine, settings = settings_](std::span<const Node> sources, double /*threshold*/,
                                          ColumnSink& sink) {
      engine->walk(sources, settings.times, [&](const Amplitudes& block) {
        for (std::size_t p = 0; p < settings.parities.size(); ++p) {
          for (std::size_t offset = 0; offset < block.count; ++offset) {
            sink.dense(p * settings.times.size() + block.time, block.first_source + offset,
                       block.column(settings.parities[p], offset));
          }
        }
      });
    };
  }

 private:
  ScoreSettings settings_;
};

}  // namespace

SharedScore walk_score(const ScoreSettings& settings) {
  return std::make_shared<WalkScore>(settings);
}

}  // namespace qlp
