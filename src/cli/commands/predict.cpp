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
#include "cli/prediction_table.h"
#include "cli/progress.h"
#include "cli/score_argument.h"
#include "formats/pair_list.h"
#include "methods/ranking/candidate_sides.h"
#include "methods/ranking/listed_pairs.h"
#include "support/error.h"

namespace qlp::cli {
namespace {

// Nothing where pairs are listed.
std::optional<std::int64_t> requested_count(const Arguments& arguments) {
  if (!arguments.has("--pairs")) {
    if (!arguments.has("--top"))
      throw InputError("--top is required, or else --pairs (see qlp predict --help)");
    return arguments.integer("--top", 1);
  }
  for (const char* flag : {"--top", "--node"}) {
    if (arguments.has(flag))
      throw InputError("{} does not go with --pairs, which scores every listed pair", flag);
  }
  return std::nullopt;
}

std::optional<Node> requested_node(const Arguments& arguments, const Labels& labels) {
  if (!arguments.has("--node")) return {};
  if (const std::optional<Node> node = labels.find(arguments.text("--node"))) return node;
  throw InputError(
      "--node: {} has no node '{}'{}", arguments.text("NETWORK"), arguments.text("--node"),
      sides_in_labels(labels).empty() ? "" : "; its labels start with left: or right:");
}

std::vector<Edge> requested_pairs(const Arguments& arguments, Comm world, const Labels& labels,
                                  const SplitGraph& whole) {
  std::vector<Edge> pairs;
  if (!arguments.has("--pairs")) return pairs;
  world.on_root([&] { pairs = read_pair_list(arguments.text("--pairs"), labels); });
  world.broadcast(pairs);
  const auto remark_on = [&](const char* what, auto is_such) {
    if (const auto count = std::ranges::count_if(pairs, is_such))
      note(fmt::format("{} of the {} pairs {}", count, pairs.size(), what));
  };
  remark_on("are edges already, and get what the formula gives",
            [&](Edge pair) { return whole.training.has_edge(pair.first, pair.second); });
  remark_on("lie within one side, and get what the formula gives", [&](Edge pair) {
    return !whole.sides.empty() && pair.first != pair.second &&
           whole.sides[pair.first] == whole.sides[pair.second];
  });
  remark_on("join a node to itself, and get nan",
            [](Edge pair) { return pair.first == pair.second; });
  return pairs;
}

void note_shortfall(std::span<const Prediction> found, std::int64_t count,
                    const SplitGraph& whole) {
  if (std::ssize(found) == count) return;
  note(fmt::format("found {} of the {} predictions asked for: no other missing pair scores above 0",
                   found.size(), count));
  if (found.empty() && !whole.sides.empty())
    note("paths across two sides have odd length, so use a score such as odd, l3 or lo");
}

ExitStatus run_predict(const Arguments& arguments, Comm world) {
  const RequestedScore requested(arguments);
  const std::optional<std::int64_t> count = requested_count(arguments);
  const std::string choice =
      arguments.has("--candidates") ? arguments.choice("--candidates", candidate_choices()) : "";
  std::optional<PredictionTable> table;
  world.on_root([&] { table.emplace(arguments); });

  NetworkFile file = load_network(arguments, world);
  const Labels& labels = file.network.labels;
  const std::optional<Node> node = requested_node(arguments, labels);
  SplitGraph whole = SplitGraph::whole(Graph(std::move(file.network.graph)).gathered());
  CandidateSides candidates =
      candidate_sides(whole.training, file.sides, choice, "--candidates across");
  if (!candidates.note.empty()) note(candidates.note);
  whole.sides = std::move(candidates.sides);
  const std::vector<Edge> pairs = requested_pairs(arguments, world, labels, whole);

  const SharedScore score = requested.tuned_on(world, whole);
  const Node columns = !count ? columns_for_pairs(pairs, labels.size()) : node ? 1 : kMaxNodes;
  std::optional<Scorer> scorer;
  world.agree([&] { scorer.emplace(whole, std::vector{score}, columns).audit_engines(); });
  std::vector<Prediction> predictions;
  {
    Progress progress;
    const auto report = [&](double share) { progress.update(share); };
    predictions = count ? top_pairs(world, *scorer, *count, node, report)
                        : score_pairs(world, *scorer, pairs, report);
  }
  if (count) note_shortfall(predictions, *count, whole);
  world.on_root([&] { table->write(predictions, labels); });
  return kDone;
}

}  // namespace

Command predict_command() {
  std::vector<Parameter> parameters{
      {"NETWORK", "", "The network, in any format that qlp reads"},
      {"--method", "NAME", fmt::format("The score: {}", fmt::join(method_names(), ", ")), true},
      {"--top", "K", "How many links to list"},
      {"--node", "LABEL", "Only links of this node"},
      {"--pairs", "FILE", "In place of --top: score the pairs of labels in this table, in order"},
      {"--candidates", "NAME",
       "all pairs, or only those across two sides (default across where the file declares them)"},
      {"--out", "FILE", "Write here; in a .csv file, labels stay text in a spreadsheet"},
  };
  for (Parameter& parameter : score_parameters()) parameters.push_back(std::move(parameter));
  return {"predict", "List the missing links with the highest scores, or score given pairs",
          "qlp predict cora.cites --method even --t auto --top 100",
          with_read_options(std::move(parameters)), run_predict};
}

}  // namespace qlp::cli
