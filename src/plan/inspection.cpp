#include "plan/inspection.h"

#include <cmath>
#include <exception>
#include <numeric>
#include <sstream>

#include "plan/cost_model.h"
#include "plan/memory.h"
#include "support/error.h"

namespace qlp {
namespace {

NetworkFacts facts_of(const Network& network) {
  const Graph& graph = network.graph;
  const std::vector<double> one_step =
      times_adjacency(graph, std::vector<double>(graph.node_count(), 1));
  const std::vector<double> two_steps = times_adjacency(graph, one_step);
  const auto dot = [](const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  const double max_degree = *std::ranges::max_element(one_step);
  const double paths = dot(one_step, one_step);
  // Both are lower bounds: a step of the power method, and the largest star.
  const double radius =
      std::sqrt(std::max(dot(two_steps, two_steps) / std::max(paths, 1.0), max_degree));
  return {graph.node_count(),       static_cast<std::int32_t>(max_degree),
          graph.edge_count(),       paths,
          dot(one_step, two_steps), radius,
          graph.digest(),           network.labels.digest()};
}

void check_against_settings(const NetworkConfig& config, const NetworkFacts& facts) {
  if (config.settings.folds > facts.edges) {
    throw InputError("{}: {} has {} edges, too few for {} folds", config.place, config.name,
                     facts.edges, config.settings.folds);
  }
  if (config.settings.folds == 0 && !config.settings.ranking_t.empty()) {
    throw InputError(
        "{}: ranking needs held-out edges, but {} has folds = 0; set ranking = false for it",
        config.place, config.name);
  }
}

// As many ranks as share the largest matrix, so that reading takes no more memory than running.
int inspection_group_size(Comm world, const Config& config) {
  int size = 1;
  for (const NetworkConfig& network : config.networks)
    size = std::max(size, network.settings.ranks_per_matrix);
  return world.size() % size == 0 ? size : world.size();
}

}  // namespace

NetworkFile obtain_network(Comm comm, const NetworkConfig& config) {
  if (config.model) return {generate(comm, *config.model, config.settings.seed), {}};
  try {
    return read_network(comm, config.path, config.reading);
  } catch (const InputError& error) {
    throw InputError("{} (network '{}', {})", error.what(), config.name, config.place);
  }
}

std::vector<InspectedNetwork> inspect_networks(Comm world, const Config& config) {
  check_models_fit(world, config);
  const int group_size = inspection_group_size(world, config);
  const std::size_t groups = world.size() / group_size;
  const SubComm group(world, world.rank() / group_size);

  std::vector<std::size_t> indices;
  std::vector<NetworkFacts> facts;
  std::string notes;
  std::exception_ptr failure;
  try {
    for (std::size_t n = world.rank() / group_size; n < config.networks.size(); n += groups) {
      const NetworkFile file = obtain_network(group.comm(), config.networks[n]);
      NetworkFacts found = facts_of(file.network);
      const auto& model = config.networks[n].model;
      found.loading_bytes = model ? drawing_bytes(*model) : reading_bytes(file);
      check_against_settings(config.networks[n], found);
      if (!group.comm().is_root()) continue;
      indices.push_back(n);
      facts.push_back(found);
      notes += (model ? "" : file.report.summary()) + '\0';
    }
  } catch (const Error&) {
    failure = std::current_exception();
  }
  world.agree([&] {
    if (failure) std::rethrow_exception(failure);
  });

  facts = world.concatenate(facts);
  std::istringstream all_notes(world.concatenate(notes));
  std::vector<InspectedNetwork> networks(config.networks.size());
  const NetworkFacts* next = facts.data();
  for (const std::size_t n : world.concatenate(indices)) {
    networks[n] = {config.networks[n], *next++, {}};
    std::getline(all_notes, networks[n].reading_notes, '\0');
  }
  return networks;
}

}  // namespace qlp
