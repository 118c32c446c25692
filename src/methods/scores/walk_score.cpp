// Scores from the quantum walk exp(iAt). One walk from a node gives a column at every t.
//
// Quantum link prediction (Moutinho et al., arXiv:2211.16331): the even score of a pair is its
// entry of cos(At) squared, and the odd score that of sin(At). Goldsmith et al. (arXiv:2208.11030)
// take the sum of the two, times the sum of the degrees.

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "methods/scores/score_list.h"

namespace qlp {
namespace {

class WalkScore : public Score {
 public:
  explicit WalkScore(const ScoreSettings& settings)
      : times_(settings.times), engine_(settings.engine) {}

  std::optional<Parameter> parameter() const override {
    return Parameter{"t", "duration of the quantum walk", "t", times_};
  }

  TieRule tie_rule(std::size_t variant) const override {
    return TieRule::for_amplitudes(times_[variant % times_.size()]);
  }

  std::optional<EngineUse> engine_use() const override {
    return EngineUse{{engine_, TieRule::kEngineTolerance}, EngineOutput::kColumns, times_};
  }

  ColumnCost cost(const Workload& workload) const override {
    return {column_cost(workload, *engine_use()), static_cast<double>(workload.nodes)};
  }

 protected:
  const std::vector<double>& times() const { return times_; }

 private:
  std::vector<double> times_;
  std::string engine_;
};

class QlpScore : public WalkScore {
 public:
  explicit QlpScore(const ScoreSettings& settings) : WalkScore(settings) {
    for (const Parity parity : kParities) {
      if (settings.names(kParityNames[parity])) parities_.push_back(parity);
    }
  }

  std::string name() const override { return kQlpScore; }

  std::vector<Method> methods() const override {
    std::vector<Method> methods;
    methods.reserve(parities_.size());
    for (const Parity parity : parities_)
      methods.push_back({kParityNames[parity], kParityNames[parity]});
    return methods;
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

// Its square root is streamed, whose errors are absolute like an amplitude's.
class CtqwScore : public WalkScore {
 public:
  using WalkScore::WalkScore;

  std::vector<Method> methods() const override {
    return {{"ctqw", "the walk's transition probability times the sum of the degrees"}};
  }

  ScoreColumns prepare(const ScoreInput& input) const override {
    return [engine = input.engine, times = times(), degrees = input.graph.degrees()](
               std::span<const Node> sources, double /*threshold*/, ColumnSink& sink) {
      std::vector<double> roots(engine->graph().rows().size());
      engine->walk(sources, times, [&](const Amplitudes& block) {
        // The degrees must not lift noise above zero.
        const double least = std::pow(TieRule::for_amplitudes(times[block.time]).noise(), 2);
        const std::int32_t* row_degrees = degrees.data() + block.rows.begin;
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

SharedScore qlp_score(const ScoreSettings& settings) {
  return std::make_shared<QlpScore>(settings);
}

SharedScore ctqw_score(const ScoreSettings& settings) {
  return std::make_shared<CtqwScore>(settings);
}

}  // namespace qlp
