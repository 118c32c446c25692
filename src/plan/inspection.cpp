#include "plan/inspection.h"

#include <cstdint>
#include <exception>

#include "plan/cost_model.h"
#include "plan/memory.h"
#include "support/error.h"
#include "support/text.h"

namespace qlp {
namespace {

NetworkFacts facts_of(const Network& network) {
  return {measure_size(network.graph), network.graph.digest(), network.labels.digest()};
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

std::vector<InspectedNetwork> inspect_networks(RankGroup& group, const Config& config) {
  const Comm world = group.world();
  check_models_fit(world, config);
  const int group_size = inspection_group_size(world, config);
  const std::size_t groups = world.size() / group_size;
  group.resize(group_size);

  std::vector<std::size_t> indices;
  std::vector<NetworkFacts> facts;
  std::string notes;
  std::exception_ptr failure;
  try {
    for (std::size_t n = world.rank() / group_size; n < config.networks.size(); n += groups) {
      const NetworkFile& file = group.load(config.networks[n]);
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
  indices = world.concatenate(indices);
  const std::vector<std::string> all_notes = terminated_fields(world.concatenate(notes), '\0');
  std::vector<InspectedNetwork> networks(config.networks.size());
  for (std::size_t i = 0; i < indices.size(); ++i)
    networks[indices[i]] = {config.networks[indices[i]], facts[i], all_notes[i]};
  return networks;
}

}  // namespace qlp
