#include "experiment/manifest.h"

#include <nlohmann/json.hpp>

#include "support/error.h"
#include "support/files.h"

namespace qlp {

void to_json(nlohmann::json& json, const Digest& digest) {
  json = digest.hex();
}

void from_json(const nlohmann::json& json, Digest& digest) {
  digest = Digest::from_hex(json.get<std::string>());
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NetworkFacts, nodes, max_degree, edges, two_step_paths,
                                   three_step_paths, spectral_radius, graph, labels)

void write_manifest(const RunFolder& folder, const Config& config, const Plan& plan) {
  nlohmann::json manifest{{"config", config.text}, {"frozen", config.frozen()}};
  for (const SurveyedNetwork& network : plan.networks()) {
    manifest["networks"].push_back({{"facts", network.facts}, {"reading", network.reading_notes}});
  }
  write_file(folder.manifest(),
             manifest.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
}

Manifest read_manifest(const RunFolder& folder) {
  std::error_code ignored;
  if (!std::filesystem::exists(folder.manifest(), ignored)) {
    throw InputError(
        "{} holds no experiment: give the folder that qlp run or qlp submit had as --out",
        folder.path.string());
  }
  const std::string text = read_file(folder.manifest());
  try {
    const auto manifest = nlohmann::json::parse(text);
    std::vector<SurveyedNetwork> networks;
    for (const NetworkConfig& config :
         parse_config(manifest.at("frozen"), folder.manifest()).networks) {
      const nlohmann::json& stored = manifest.at("networks").at(networks.size());
      networks.push_back({config, stored.at("facts"), stored.at("reading")});
    }
    return {manifest.at("config"), Plan(std::move(networks))};
  } catch (const std::exception& error) {
    throw InputError("{} is damaged ({}); qlp run writes it again", folder.manifest().string(),
                     error.what());
  }
}

}  // namespace qlp
