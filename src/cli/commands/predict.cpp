#include <fmt/format.h>

#include <sstream>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/network_argument.h"
#include "cli/progress.h"
#include "cli/tsv.h"
#include "methods/ranking/top_pairs.h"
#include "methods/ranking/tuning.h"
#include "support/error.h"

namespace qlp::cli {
namespace {

std::vector<std::string> score_names() {
  std::vector<std::string> names(kParityNames.begin(), kParityNames.end());
  for (const ClassicalScore& score : classical_scores()) names.emplace_back(score.name);
  return names;
}

// One time, or several to choose among.
std::vector<double> candidate_times(const Arguments& arguments) {
  if (!arguments.has("--t")) return {1};
  const std::string& text = arguments.text("--t");
  if (text == "auto") return {kDefaultRankingTimes.begin(), kDefaultRankingTimes.end()};
  std::vector<double> times;
  std::istringstream list(text + ",");
  try {
    for (std::string item; std::getline(list, item, ',');) {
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

ScoreList requested_score(const Arguments& arguments) {
  const std::vector<std::string> names = score_names();
  const std::string& method = arguments.choice("--method", names);
  const std::size_t place = std::ranges::find(names, method) - names.begin();
  ScoreList score{.times = candidate_times(arguments)};
  if (arguments.has("--engine")) score.engine = arguments.choice("--engine", engine_names());
  if (place < kParities.size()) {
    score.parities = {kParities[place]};
    return score;
  }
  if (arguments.has("--t")) note(fmt::format("--t has no effect on {}", method));
  return {.classical = classical_scores().subspan(place - kParities.size(), 1)};
}

double tuned_time(Comm world, const Graph& graph, const ScoreList& score, std::int64_t seed) {
  const Split split = inner_split(graph, seed);
  std::vector<Metrics> inner;
  {
    Progress progress;
    inner = evaluate_ranking(world, split, score, [&](double share) { progress.update(share); });
  }
  std::vector<std::string> findings;
  for (std::size_t k = 0; k < inner.size(); ++k) {
    findings.push_back(fmt::format("{:.4g} at {}", inner[k].average_precision, score.times[k]));
  }
  const double t = score.times[best_time(inner)];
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
  ScoreList score = requested_score(arguments);
  const std::int64_t count = arguments.integer("--top", 1);
  const std::int64_t seed = arguments.has("--seed") ? arguments.integer("--seed", 0) : 1;
  Network network = load_network(arguments, world).network;
  const std::optional<Node> node = requested_node(arguments, network.labels);
  network.graph = network.graph.gathered();
  if (score.times.size() > 1) score.times = {tuned_time(world, network.graph, score, seed)};

  std::vector<Prediction> predictions;
  {
    Progress progress;
    predictions = top_pairs(world, network.graph, score, count, node,
                            [&](double share) { progress.update(share); });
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
          {"--method", "NAME", fmt::format("The score: {}", fmt::join(score_names(), ", ")), true},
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
