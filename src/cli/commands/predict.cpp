#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/network_argument.h"
#include "cli/progress.h"
#include "cli/tsv.h"
#include "methods/ranking/top_pairs.h"
#include "methods/ranking/tuning.h"
#include "support/error.h"
#include "support/text.h"

namespace qlp::cli {
namespace {

// One time, or several to choose among.
std::vector<double> candidate_times(const Arguments& arguments) {
  if (!arguments.has("--t")) return {1};
  const std::string& text = arguments.text("--t");
  if (text == "auto") return {kDefaultRankingTimes.begin(), kDefaultRankingTimes.end()};
  std::vector<double> times;
  try {
    for (const std::string& item : terminated_fields(text + ',', ',')) {
      times.push_back(Arguments({{"--t", item}}).real("--t", 0, kLongestTime));
    }
  } catch (const InputError&) {
    throw InputError("--t must be auto, or numbers from 0 to {} joined by commas, not '{}'",
                     kLongestTime, text);
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

ScoreSettings requested_settings(const Arguments& arguments) {
  ScoreSettings settings{.times = candidate_times(arguments)};
  if (arguments.has("--engine")) settings.engine = arguments.choice("--engine", engine_names());
  return settings;
}

double tuned_time(Comm world, const Graph& graph, const SharedScore& score, std::int64_t seed) {
  const std::vector<double> times = score->parameter()->values;
  const SplitGraph split = inner_split(graph, seed);
  std::vector<Metrics> inner;
  {
    Progress progress;
    inner = evaluate_ranking(world, split, {score}, [&](double share) { progress.update(share); });
  }
  std::vector<std::string> findings;
  findings.reserve(inner.size());
  for (std::size_t k = 0; k < inner.size(); ++k) {
    findings.push_back(fmt::format("{:.4g} at {}", inner[k].average_precision, times[k]));
  }
  const double t = times[best_value(inner)];
  note(split.held_out.edge_count() == 0
           ? fmt::format("chose t = {}: there is no edge to tune it on", t)
           : fmt::format("chose t = {} by average precision on {} of the {} edges: {}", t,
                         split.held_out.edge_count(), graph.edge_count(),
                         fmt::join(findings, ", ")));
  return t;
}

std::optional<Node> requested_node(const Arguments& arguments, const Labels& labels) {
  if (!arguments.has("--node")) return {};
  if (const std::optional<Node> node = labels.find(arguments.text("--node"))) return node;
  throw InputError("--node: {} has no node '{}'", arguments.text("NETWORK"),
                   arguments.text("--node"));
}

void print_predictions(std::span<const Prediction> predictions, const Labels& labels) {
  std::string text = "source\ttarget\tscore\n";
  for (const auto& [pair, score] : predictions) {
    text += fmt::format("{}\t{}\t{:.10g}\n", tsv_field(labels[pair.first]),
                        tsv_field(labels[pair.second]), score);
    if (text.size() > 1 << 16) print(std::exchange(text, {}));
  }
  print(text);
}

ExitStatus run_predict(const Arguments& arguments, Comm world) {
  const std::string& method = arguments.choice("--method", method_names());
  ScoreSettings settings = requested_settings(arguments);
  SharedScore score = score_for_method(method, settings);
  if (arguments.has("--t") && !score->parameter())
    note(fmt::format("--t has no effect on {}", method));
  const std::int64_t count = arguments.integer("--top", 1);
  const std::int64_t seed = arguments.has("--seed") ? arguments.integer("--seed", 0) : 1;
  Network network = load_network(arguments, world).network;
  const std::optional<Node> node = requested_node(arguments, network.labels);
  const SplitGraph whole = SplitGraph::whole(Graph(std::move(network.graph)).gathered());
  std::optional<Scorer> scorer;
  const auto prepare_and_audit = [&](Node columns) {
    world.agree([&] { scorer.emplace(whole, std::vector{score}, columns).audit_engines(); });
  };
  if (score->variants() > 1) {
    prepare_and_audit(kMaxNodes);
    scorer.reset();
    settings.times = {tuned_time(world, whole.training, score, seed)};
    score = score_for_method(method, settings);
  }
  prepare_and_audit(node ? 1 : kMaxNodes);

  std::vector<Prediction> predictions;
  {
    Progress progress;
    predictions =
        top_pairs(world, *scorer, count, node, [&](double share) { progress.update(share); });
  }
  if (std::ssize(predictions) < count) {
    note(fmt::format(
        "found {} of the {} predictions asked for: no other missing pair scores above 0",
        predictions.size(), count));
  }
  if (world.is_root()) print_predictions(predictions, network.labels);
  return kDone;
}

}  // namespace

Command predict_command() {
  return {
      "predict", "List the missing links with the highest scores",
      "qlp predict cora.cites --method even --t auto --top 100",
      with_read_options({
          {"NETWORK", "", "The network, in any format that qlp reads"},
          {"--method", "NAME", fmt::format("The score: {}", fmt::join(method_names(), ", ")), true},
          {"--top", "K", "How many links to list", true},
          {"--t", "T",
           fmt::format("Walk time for even and odd (default 1), or a list to choose the best of; "
                       "auto is {}",
                       fmt::join(kDefaultRankingTimes, ","))},
          {"--node", "LABEL", "Only links of this node"},
          {"--engine", "NAME",
           fmt::format("{} (default {})", fmt::join(engine_names(), " or "),
                       EngineSettings{}.name)},
          {"--seed", "S", "Picks the edges that t is chosen on (default 1)"},
      }),
      run_predict};
}

}  // namespace qlp::cli
