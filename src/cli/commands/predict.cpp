#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "api/predict.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/hamiltonian_option.h"
#include "cli/network_argument.h"
#include "cli/output_argument.h"
#include "cli/prediction_table.h"
#include "cli/ranks_option.h"
#include "cli/validation_file.h"
#include "formats/node_list.h"
#include "formats/pair_list.h"
#include "formats/text/byte_streams.h"
#include "methods/ranking/candidate_sides.h"
#include "methods/scores/score_list.h"
#include "support/error.h"
#include "support/text.h"

namespace qlp::cli {
namespace {

// The scores' parameters, each of which gets a flag. Scores with the same parameter share its flag.
std::vector<Score::Parameter> tunable_parameters() {
  std::vector<Score::Parameter> all;
  for (const SharedScore& score : chosen_scores({})) {
    const std::optional<Score::Parameter>& parameter = score->parameter();
    if (parameter && std::ranges::count(all, parameter->listed, &Score::Parameter::listed) == 0)
      all.push_back(*parameter);
  }
  return all;
}

// For "auto", the grid is empty, which asks for the default grid.
std::vector<double> parse_grid(const std::string& flag, const std::string& text,
                               AllowedNumbers<double> allowed) {
  std::vector<double> grid;
  if (text == "auto") return grid;
  try {
    for (const std::string& item : terminated_fields(text + ',', ','))
      grid.push_back(Arguments({std::pair(flag, item)}).real(flag, allowed.least, allowed.most));
  } catch (const InputError&) {
    throw InputError("{} must be auto, or numbers from {} to {} joined by commas, not '{}'", flag,
                     allowed.least, allowed.most, text);
  }
  return grid;
}

ScoreOptions score_options(const Arguments& arguments) {
  ScoreOptions options{arguments.choice("--method", method_names())};
  if (arguments.has("--seed")) options.seed = arguments.integer("--seed", 0);
  const SharedScore score = score_for_method(options.method);
  for (const Score::Parameter& parameter : tunable_parameters()) {
    const std::string flag = flag_for(parameter.key);
    if (!arguments.has(flag)) continue;
    const std::vector<double> grid = parse_grid(flag, arguments.text(flag), parameter.allowed);
    if (score->parameter() && score->parameter()->listed == parameter.listed) {
      options.grid = grid;
    } else {
      note(fmt::format("{} has no effect on {}", flag, options.method));
    }
  }
  if (arguments.has("--engine")) options.engine = arguments.choice("--engine", engine_names());
  options.hamiltonian = chosen_hamiltonian(arguments);
  if (arguments.has("--hamiltonian") && !score->engine_use())
    note(fmt::format("--hamiltonian has no effect on {}", options.method));
  return options;
}

Search search_option(const Arguments& arguments) {
  if (!arguments.has("--search")) return Search::kAuto;
  const std::string& name = arguments.choice("--search", {"auto", "all", "screened"});
  if (name == "auto") return Search::kAuto;
  return name == "all" ? Search::kAll : Search::kScreened;
}

// Tuning ranks the pairs of the whole network, so it has no K for any other kind of list.
bool tunes_for_top(const Arguments& arguments) {
  if (!arguments.has("--tune-by") ||
      arguments.choice("--tune-by", {"average_precision", "precision_at"}) != "precision_at")
    return false;
  for (const char* flag : {"--node", "--nodes", "--pairs"}) {
    if (arguments.has(flag))
      throw InputError("--tune-by precision_at is for the network's top K, and not for {}", flag);
  }
  return true;
}

void check_flags_agree(const Arguments& arguments) {
  if (!arguments.has("--top") && !arguments.has("--pairs"))
    throw InputError("--top is required, or else --pairs (see qlp predict --help)");
  for (const char* flag : {"--top", "--node", "--nodes", "--validate"}) {
    if (arguments.has(flag) && arguments.has("--pairs"))
      throw InputError("{} does not go with --pairs, which scores every listed pair", flag);
  }
  if (arguments.has("--node") && arguments.has("--nodes"))
    throw InputError("--node does not go with --nodes; add its label to the file");
  if (arguments.has("--validation-out") && !arguments.has("--validate"))
    throw InputError("--validation-out needs --validate");
}

Node requested_node(const Arguments& arguments, const Labels& labels) {
  if (const std::optional<Node> node = labels.find(arguments.text("--node"))) return *node;
  throw InputError(
      "--node: {} has no node '{}'{}", arguments.text("NETWORK"), arguments.text("--node"),
      sides_in_labels(labels).empty() ? "" : "; its labels start with left: or right:");
}

std::vector<Node> listed_nodes(const Arguments& arguments, const Labels& labels, Comm world) {
  NodeList list;
  world.on_root([&] { list = read_node_list(arguments.text("--nodes"), labels); });
  for (const std::string& line : list.notes) note(line);
  world.broadcast(list.nodes);
  return std::move(list.nodes);
}

std::filesystem::path result_path(const Arguments& arguments, const char* flag) {
  return output_path(arguments, flag, {"NETWORK", "--pairs", "--nodes"});
}

// The files are tried now and written later, so that an interrupted search leaves no draft behind.
void try_outputs(const Arguments& arguments) {
  std::vector<std::filesystem::path> paths;
  for (const char* flag : {"--out", "--validation-out"}) {
    if (!arguments.has(flag)) continue;
    const OutputFile trial(result_path(arguments, flag));
    paths.push_back(weakly_canonical(absolute(trial.path())));
  }
  if (paths.size() == 2 && paths[0] == paths[1])
    throw InputError("--out and --validation-out name the same file");
}

ExitStatus run_predict(const Arguments& arguments, Comm world) {
  PredictOptions options{score_options(arguments)};
  check_flags_agree(arguments);
  options.score.search = search_option(arguments);
  if (arguments.has("--top")) options.top = arguments.integer("--top", 1);
  if (tunes_for_top(arguments)) options.score.tune_for_top = options.top;
  const std::string candidates =
      arguments.has("--candidates") ? arguments.choice("--candidates", candidate_choices()) : "";
  options.explain = arguments.has("--explain");
  options.validate = arguments.has("--validate");
  world.on_root([&] { try_outputs(arguments); });

  NetworkFile file = load_network(arguments, world);
  const Labels& labels = file.network.labels;
  if (arguments.has("--node")) options.nodes = {requested_node(arguments, labels)};
  if (arguments.has("--nodes")) options.nodes = listed_nodes(arguments, labels, world);
  const SplitGraph whole = graph_to_predict_on(std::move(file.network.graph), file.sides,
                                               candidates, console_listener(arguments));
  if (arguments.has("--pairs")) {
    std::vector<Edge>& pairs = options.pairs.emplace();
    world.on_root([&] { pairs = read_pair_list(arguments.text("--pairs"), labels); });
    world.broadcast(pairs);
  }

  const PredictResult result = predict(world, whole, options, console_listener(arguments));
  world.on_root([&] {
    if (result.validation && arguments.has("--validation-out"))
      write_validation(*result.validation, labels, result_path(arguments, "--validation-out"));
    std::optional<OutputFile> out;
    if (arguments.has("--out")) out.emplace(result_path(arguments, "--out"));
    write_predictions(result, labels, out);
  });
  return kDone;
}

}  // namespace

Command predict_command() {
  std::vector<Parameter> parameters{
      {"NETWORK", "", "The network, in any format that qlp reads"},
      {"--method", "NAME", fmt::format("The score: {}", fmt::join(method_names(), ", ")), true},
      {"--top", "K", "How many links to list"},
      {"--node", "LABEL", "Only links of this node"},
      {"--nodes", "FILE", "The top K of each node in this file, which has one label a line"},
      {"--pairs", "FILE", "In place of --top: score the pairs of labels in this table, in order"},
      {"--explain", "", "Add each pair's degrees, numbers of short paths, and heaviest paths"},
      {"--validate", "", "Also hide a tenth of the edges, and say how many come back in the top K"},
      {"--validation-out", "FILE", "Write the numbers of --validate here, as JSON"},
      {"--candidates", "NAME",
       "all pairs, or only those across two sides (default across where the file declares them)"},
      {"--search", "NAME",
       "auto (default) skips columns where that pays; all computes each; screened insists"},
      {"--out", "FILE", "Write here; in a .csv file, labels stay text in a spreadsheet"},
  };
  for (const Score::Parameter& tunable : tunable_parameters()) {
    const auto initial = static_cast<char>(std::toupper(tunable.name[0]));
    parameters.push_back({flag_for(tunable.key), {initial}, tunable.help});
  }
  parameters.push_back({"--tune-by", "METRIC",
                        "What a parameter is chosen for: average_precision (default), or "
                        "precision_at for the top K"});
  parameters.push_back(hamiltonian_flag());
  parameters.push_back(
      {"--engine", "NAME",
       fmt::format("{} (default {})", fmt::join(engine_names(), " or "), EngineSettings{}.name)});
  parameters.push_back(
      {"--seed", "S", "Picks the edges to tune and to validate on, and the sketches (default 1)"});
  parameters.push_back(ranks_flag());
  parameters.push_back(verbose_flag());
  return {"predict", "List the missing links with the highest scores, or score given pairs",
          "qlp predict cora.cites --method even --t auto --top 100",
          with_read_options(std::move(parameters)), run_predict};
}

}  // namespace qlp::cli
