#include "plan/inspection.h"

#include <fmt/ranges.h>

#include <cmath>
#include <exception>
#include <optional>
#include <utility>

#include "graph/hamiltonian.h"
#include "graph/structure/components.h"
#include "methods/ranking/tuning.h"
#include "methods/sampling/classical_samplers.h"
#include "methods/scores/grids.h"
#include "methods/scores/score_list.h"
#include "plan/cost_model.h"
#include "plan/memory.h"
#include "support/error.h"
#include "support/text.h"

namespace qlp {
namespace {

NetworkFacts facts_of(const NetworkConfig& config, const NetworkFile& file) {
  const auto& [graph, labels] = file.network;
  const TestSet& test = file.test_set;
  NetworkFacts facts{measure_size(graph), graph.digest(), labels.digest()};
  facts.loading_bytes = config.model ? drawing_bytes(*config.model) : reading_bytes(file);
  facts.largest_weight = file.largest_weight;
  if (facts.has_read_weights()) facts.pattern = graph.pattern_digest();
  if (!test.edges.empty()) facts.test_set = test.digest();
  facts.test_edges = std::ssize(test.edges);
  facts.test_edges_known = test.known;
  facts.test_edges_unseen = test.unseen;
  facts.validation_edges = std::ssize(test.validation);
  facts.listed_test = test.listed_test.counts();
  facts.listed_validation = test.listed_validation.counts();
  // While listed pairs are read, the numbers of their array and two copies of the pairs are held.
  facts.loading_bytes += 40.0 * (facts.listed_test.pairs() + facts.listed_validation.pairs());
  return facts;
}

// Adds the facts that only a ranking needs. Returns a note for the user, which may be empty.
std::string inspect_for_ranking(const NetworkConfig& config, const NetworkFile& file,
                                NetworkFacts& facts) {
  const Settings& settings = config.settings;
  const auto outer = [&] {
    return SplitGraph::holding_out(file.network.graph, file.test_set.edges);
  };
  const auto needs_eigenvalue = [](const std::string& name) {
    return score_for_method(name)->needs_largest_eigenvalue();
  };
  if (std::ranges::any_of(settings.rivals(), needs_eigenvalue))
    facts.largest_eigenvalue = largest_eigenvalue(outer().training);
  if (!settings.katz_beta.empty()) {
    check_beta(settings.katz_beta.back(), facts.largest_eigenvalue,
               fmt::format("{}: katz_beta for {}", config.place, config.name));
  }
  if (facts.has_negatives()) return {};
  if (settings.tune_by == "mrr" || settings.tune_by == "hits_at")
    throw InputError("{}: tune_by = \"{}\" needs test_negatives, which {} lacks", config.place,
                     settings.tune_by, config.name);
  if (!settings.k.empty() && settings.ranking_sources.value_or(kMaxNodes) < facts.nodes) {
    throw InputError(
        "{}: a sample of {}'s columns has too few of the top pairs to estimate precision_at. In "
        "its ranking, leave out either sources, or k and tune_by",
        config.place, config.name);
  }
  CandidateSides candidates = ranking_sides(config, file);
  if (!candidates.sides.empty()) facts.sides = digest_of(candidates.sides);
  std::string note = std::move(candidates.note);
  const auto add = [&](const char* phrase) {
    note.append(note.empty() ? "" : "; ").append(phrase);
  };
  if (facts.has_sides() && file.sides.empty()) add("test edges too decide the sides");
  if (config.split_kind() == "time" &&
      inner_split_by_time(outer(), file.test_set.latest_training).held_out.edge_count() == 0)
    add("the training edges cannot be split by time again, so a random tenth serves for tuning");
  return note;
}

// Each remark starts with a semicolon.
std::string remarks_on_weights(const Settings& settings, const GraphSize& size) {
  std::string text;
  if (const std::string slowing =
          slowing_by_weights(size.mean_square_weight, settings.engine.hamiltonian);
      !slowing.empty()) {
    text += "; " + slowing;
    if (settings.probes)
      text += "; with such weights, the standard errors of probes can be too small";
  }
  std::vector<std::string> names;
  if (!settings.ranking_t.empty()) names = settings.rivals();
  std::erase_if(names,
                [](const std::string& name) { return score_for_method(name)->uses_weights(); });
  for (const auto& [name, parameter] : settings.classical_samplers) {
    if (settings.samples > 0 && !classical_sampler(name)->uses_weights) names.push_back(name);
  }
  if (!names.empty())
    text += fmt::format("; the weights are ignored by {}", fmt::join(names, ", "));
  return text;
}

void check_against_settings(const NetworkConfig& config, const Graph& graph) {
  if (config.settings.complexity && graph.is_weighted()) {
    throw InputError(
        "{}: complexity counts queries to an unweighted graph, but {} has weights; set complexity "
        "= false for it",
        config.place, config.name);
  }
  if (config.settings.folds > graph.edge_count()) {
    throw InputError("{}: {} has {} edges, too few for {} folds", config.place, config.name,
                     graph.edge_count(), config.settings.folds);
  }
  if (config.settings.keep_connected) {
    const std::int64_t spare =
        graph.edge_count() - (graph.node_count() - find_components(graph).count);
    if (config.settings.folds > spare) {
      throw InputError(
          "{}: {} has {} edges outside a spanning forest, too few for {} folds with keep_connected",
          config.place, config.name, spare, config.settings.folds);
    }
  }
  if (config.settings.folds == 0 &&
      (config.settings.complexity || !config.settings.ranking_t.empty())) {
    throw InputError("{0}: {2} needs held-out edges, but {1} has folds = 0; set {2} = false for it",
                     config.place, config.name,
                     config.settings.complexity ? "complexity" : "ranking");
  }
}

// Networks are read by groups of the largest `ranks_per_matrix`, so that reading takes no more
// memory on a rank than running.
int inspection_group_size(Comm world, const Config& config) {
  int size = 1;
  for (const NetworkConfig& network : config.networks)
    size = std::max(size, network.settings.ranks_per_matrix);
  return world.size() % size == 0 ? size : world.size();
}

}  // namespace

Split InspectedNetwork::split(int index) const {
  if (index == Split::kWhole) return {};
  return facts.has_test_set()
             ? Split::given(facts.test_set)
             : Split::fold(index, settings.folds, settings.seed, settings.foldable());
}

std::string slowing_by_weights(double mean_square_weight, Hamiltonian::Kind hamiltonian) {
  const double typical = std::sqrt(mean_square_weight);
  if (std::round(1 / typical) <= 1 || hamiltonian == Hamiltonian::kNormalized) return {};
  return fmt::format(
      "a typical weight is {:.2g} of the largest, so a walk needs about {:.0f} times the t that it "
      "would without weights",
      typical, 1 / typical);
}

CandidateSides ranking_sides(const NetworkConfig& config, const NetworkFile& file) {
  const auto& [graph, labels] = file.network;
  if (!file.sides.empty() && config.settings.candidates != "all") {
    if (const std::optional<Edge> edge = edge_within_a_side(graph, file.sides)) {
      throw InputError(
          "{}: {} has two sides, but its test edge between '{}' and '{}' lies within one. Remove "
          "it, or set candidates = \"all\"",
          config.place, config.name, labels[edge->first], labels[edge->second]);
    }
  }
  try {
    return candidate_sides(graph, file.sides, config.settings.candidates,
                           "candidates = \"across\"");
  } catch (const InputError& error) {
    throw InputError("{}: for {}, {}", config.place, config.name, error.what());
  }
}

std::vector<InspectedNetwork> inspect_networks(RankGroup& group, const Config& config) {
  const Comm world = group.world();
  check_models_fit(world, config);
  const int group_size = inspection_group_size(world, config);
  const std::size_t groups = world.size() / group_size;
  group.resize(group_size);

  std::vector<std::size_t> indices;
  std::vector<NetworkFacts> facts;
  std::string notes;
  std::string warnings;
  std::exception_ptr failure;
  try {
    for (std::size_t n = world.rank() / group_size; n < config.networks.size(); n += groups) {
      const NetworkFile& file = group.load(config.networks[n]);
      const NetworkConfig& network = config.networks[n];
      check_against_settings(network, file.network.graph);
      NetworkFacts found = facts_of(network, file);
      const std::string remark =
          network.settings.ranking_t.empty() ? "" : inspect_for_ranking(network, file, found);
      if (!group.comm().is_root()) continue;
      indices.push_back(n);
      facts.push_back(found);
      if (!network.model) notes += file.report.summary() + (remark.empty() ? "" : "; ");
      notes +=
          remark + (found.is_weighted ? remarks_on_weights(network.settings, found) : "") + '\0';
      for (const std::string& warning : file.report.warnings) warnings += warning + '\n';
      warnings += '\0';
    }
  } catch (const Error&) {
    failure = std::current_exception();
  }
  world.agree([&] {
    if (failure) std::rethrow_exception(failure);
  });

  facts = world.concatenate(facts);
  indices = world.concatenate(indices);
  const std::vector<std::string> all_notes = terminated_fields(world.concatenate(notes), '\0');
  const std::vector<std::string> all_warnings =
      terminated_fields(world.concatenate(warnings), '\0');
  std::vector<InspectedNetwork> networks(config.networks.size());
  for (std::size_t i = 0; i < indices.size(); ++i)
    networks[indices[i]] = {config.networks[indices[i]], facts[i], all_notes[i], all_warnings[i]};
  return networks;
}

}  // namespace qlp
