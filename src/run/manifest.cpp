#include "run/manifest.h"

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
                                   three_step_paths, spectral_radius, graph, labels, loading_bytes)

void write_manifest(const std::filesystem::path& file, const Manifest& manifest) {
  nlohmann::json json{{"config", manifest.config.text}, {"frozen", manifest.config.frozen()}};
  for (const InspectedNetwork& network : manifest.plan.networks()) {
    json["networks"].push_back({{"facts", network.facts}, {"reading", network.reading_notes}});
  }
  const std::string text =
      json.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
  if (!exists(file) || read_file(file) != text) write_file(file, text);
}

Manifest read_manifest(Comm comm, const std::filesystem::path& file) {
  std::string text;
  comm.on_root([&] { text = read_file(file); });
  comm.broadcast(text);
  try {
    const auto json = nlohmann::json::parse(text);
    Config config = parse_config(json.at("frozen"), file);
    config.text = json.at("config");
    std::vector<InspectedNetwork> networks;
    for (NetworkConfig& network : config.networks) {
      network.place = file.string();
      const nlohmann::json& stored = json.at("networks").at(networks.size());
      networks.push_back({network, stored.at("facts"), stored.at("reading")});
    }
    return {std::move(config), Plan(std::move(networks))};
  } catch (const std::exception& error) {
    throw InputError("{} is no plan, or is damaged ({}); running the TOML file writes a new one",
                     file.string(), error.what());
  }
}

void check_holds_experiment(const RunFolder& folder) {
  std::error_code ignored;
  if (std::filesystem::exists(folder.manifest(), ignored)) return;
  throw InputError(
      "{} holds no experiment: give the folder that qlp run or qlp submit had as --out",
      folder.path.string());
}

}  // namespace qlp
