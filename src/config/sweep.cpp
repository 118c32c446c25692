#include "config/sweep.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "config/network_paths.h"
#include "formats/read_choices.h"
#include "formats/text/decoding.h"
#include "formats/text/scanning.h"
#include "support/error.h"

namespace qlp {
namespace {

constexpr std::size_t kLargestSweep = 1'000'000;
// The one option of the reader for which a list is a sweep.
constexpr const char* kWeights = "weights";

// Returns `keys`, followed by the options of the network reader.
std::vector<std::string> reading_keys(std::vector<std::string> keys = {kTimeColumn, kTestShare}) {
  for (const ReadOption& option : read_options()) keys.push_back(option.key);
  return keys;
}

std::vector<std::string> network_keys() {
  std::vector<std::string> keys{"name",  "path",        "expand",  "model",
                                "nodes", "mean_degree", "exponent"};
  for (const SplitFileKey& key : kSplitFileKeys) keys.emplace_back(key.name);
  for (const SettingKey& key : setting_keys()) keys.emplace_back(key.name);
  for (const std::string& key : reading_keys()) keys.push_back(key);
  return keys;
}

// The keys that have no meaning for a network with a test set.
std::vector<std::string> fold_keys() {
  return {"folds", "keep_connected"};
}

void append_to_name(NetworkConfig& network, const std::string& part) {
  network.name += (network.name.empty() ? "" : "_") + part;
}

std::string name_part(const ConfigValue& item) {
  const std::string& key = item.key();
  std::string value = item.spelling();
  if (is_listed(key, "model engine candidates hamiltonian")) return value;
  if (key == "nodes") return "n" + value;
  if (key == "mean_degree") return "k" + value;
  if (key != kWeights) return key + value;
  return value == "true" ? "weighted" : value == "false" ? "unweighted" : "by-" + value;
}

// Runs `check`, and puts the value's file and line before any complaint.
void check_at(const ConfigValue& value, const std::function<void()>& check) {
  try {
    check();
  } catch (const InputError& error) {
    throw InputError("{}: {}", value.place(), error.what());
  }
}

ReadSettings read_settings_in(const ConfigValue& table) {
  ReadSettings settings;
  for (const std::string& key : reading_keys()) {
    const ConfigValue* value = table.find(key);
    if (value == nullptr) continue;
    settings[key] = value->spelling();
    for (const ConfigValue& item : key == kWeights ? value->items() : std::span(value, 1))
      check_at(item, [&] { ReadChoices::from({{key, item.spelling()}}); });
  }
  return settings;
}

// A path goes into TOML, JSON and HDF5, all of which need UTF-8.
void check_file_name(const ConfigValue& value, const std::filesystem::path& file) {
  if (!is_utf8(file.string()))
    throw InputError("{}: the name of {} is not UTF-8; rename it", value.place(), file.string());
}

// Starts from one network, and multiplies it by each list in a `[[network]]` table.
class Sweep {
 public:
  explicit Sweep(const ConfigValue& table) : table_(table), named_(table.find("name") != nullptr) {
    networks_.push_back({named_ ? table.find("name")->text() : "", table.place()});
    if (named_ && networks_.front().name.empty()) table.find("name")->reject("some text");
  }

  void add_files(const ConfigValue& path, const std::filesystem::path& base) {
    forbid({"model", "nodes", "mean_degree", "exponent"}, "path");
    NetworkConfig common = networks_.front();
    common.reading = read_settings_in(table_);
    add_test_set(common, base);
    networks_.clear();
    for (const ConfigValue& item : filled_items(path)) {
      const NetworkPaths paths = paths_of(item, base);
      for (const std::filesystem::path& file : paths.files) {
        NetworkConfig& network = networks_.emplace_back(common);
        network.path = file;
        check_file_name(item, file);
        if (!named_ || paths.from_glob || path.is_list())
          append_to_name(network, default_name(file));
      }
    }
    if (const ConfigValue* weights = table_.find(kWeights)) {
      multiply(*weights, false, [](const ConfigValue& item, NetworkConfig& network) {
        network.reading[kWeights] = item.spelling();
      });
    }
  }

  void add_models(const ConfigValue& model) {
    forbid(reading_keys(), "model");
    for (const SplitFileKey& key : kSplitFileKeys) forbid({key.name}, "model");
    multiply(model, !named_, [](const ConfigValue& item, NetworkConfig& network) {
      network.model = Model{item.choice(model_names())};
    });
    const bool random = is_random_model(networks_.front().model->name);
    const bool with_exponent = takes_exponent(networks_.front().model->name);
    for (const NetworkConfig& network : networks_) {
      if (is_random_model(network.model->name) != random)
        model.reject("all random models, or all built-in networks");
      if (takes_exponent(network.model->name) != with_exponent)
        throw InputError(
            "{}: only the power laws take an exponent, so give them a [[network]] of their own",
            model.place());
    }
    if (!with_exponent)
      forbid({"exponent"}, networks_.front().model->name + ", which is no power law");
    if (!random) return forbid({"nodes", "mean_degree"}, "a built-in network");

    name_the_seed_ = !named_;
    multiply(required("nodes"), !named_, [](const ConfigValue& item, NetworkConfig& network) {
      network.model->nodes = static_cast<Node>(item.integer(2, kMaxNodes));
    });
    multiply(required("mean_degree"), !named_, [](const ConfigValue& item, NetworkConfig& network) {
      network.model->mean_degree = item.real(0, kMaxNodes);
      check_at(item, [&] { check_model(*network.model); });
    });
    if (!with_exponent) return;
    multiply(required("exponent", "a power law"), !named_,
             [](const ConfigValue& item, NetworkConfig& network) {
               network.model->exponent = item.real(2, 10);
             });
  }

  void add_settings(const ConfigValue& top) {
    for (const SettingKey& key : setting_keys()) {
      if (has_test_set_ && std::ranges::count(fold_keys(), key.name) > 0) continue;
      const ConfigValue* value = setting(key.name, top);
      const auto read = [&](const ConfigValue& item, NetworkConfig& network) {
        key.read(item, network.settings);
      };
      if (value != nullptr && key.sweeps) multiply(*value, false, read);
      for (NetworkConfig& network : networks_) {
        if (value != nullptr && !key.sweeps) read(*value, network);
        if (name_the_seed_ && key.name == std::string("seed") &&
            (value == nullptr || !value->is_list())) {
          append_to_name(network, "seed" + key.write(network.settings));
        }
      }
    }
  }

  // Negatives are of use only in a ranking, so they turn it on. That ranking does not walk from
  // every node, so by default the probabilities are also estimated from a sample of the nodes.
  void add_defaults_for_negatives(const ConfigValue& top) {
    constexpr Node kSourcesBesideNegatives = 256;
    for (NetworkConfig& network : networks_) {
      Settings& settings = network.settings;
      if (!network.files.test_negatives) continue;
      if (setting("ranking", top) == nullptr)
        settings.ranking_t = default_times(settings.engine.hamiltonian).ranking;
      if (settings.k.empty()) settings.k.assign(kDefaultK.begin(), kDefaultK.end());
      if (setting("sources", top) == nullptr && !settings.probes)
        settings.sources = kSourcesBesideNegatives;
    }
  }

  void check_one_kind_of_estimate(const ConfigValue& top) const {
    for (const NetworkConfig& network : networks_) {
      if (!network.settings.probes || !network.settings.sources) continue;
      throw InputError(
          "{}: probes does not go with a number of sources ({}), since they are two ways to "
          "estimate the same values. For {}, set sources = \"all\" or probes = false",
          setting("probes", top)->place(), setting("sources", top)->place(), network.name);
    }
  }

  std::vector<NetworkConfig> take() { return std::move(networks_); }

 private:
  NetworkPaths paths_of(const ConfigValue& item, const std::filesystem::path& base) const {
    const bool literal = table_.find("expand") != nullptr && !table_.find("expand")->boolean();
    return literal ? NetworkPaths{{base / item.text()}} : expand_path(item, base);
  }

  TestFile test_file(const ConfigValue& test, const std::filesystem::path& base) const {
    if (test.is_table()) test.members(reading_keys({"path"}));
    const ConfigValue* path = test.is_table() ? test.find("path") : &test;
    if (path == nullptr) throw InputError("{}: {} needs a path", test.place(), test.key());
    const std::vector<std::filesystem::path> files = paths_of(*path, base).files;
    if (files.size() > 1) path->reject("the name of one file");
    check_file_name(*path, files.front());
    return {files.front(), test.is_table() ? std::optional(read_settings_in(test)) : std::nullopt,
            test.key()};
  }

  void add_test_set(NetworkConfig& network, const std::filesystem::path& base) {
    for (const auto& [key, needed] : {std::pair(kTestShare, kTimeColumn),
                                      {"validation", "test"},
                                      {"test_negatives", "test"},
                                      {"validation_negatives", "validation"},
                                      {"validation_negatives", "test_negatives"}}) {
      if (table_.find(key) != nullptr && table_.find(needed) == nullptr)
        throw InputError("{}: {} needs {}", table_.find(key)->place(), key, needed);
    }
    for (const auto& [key, file] : kSplitFileKeys) {
      if (const ConfigValue* value = table_.find(key))
        network.files.*file = test_file(*value, base);
    }
    if (network.files.test) forbid({kTimeColumn}, "test");
    has_test_set_ = network.split_kind() != "folds";
    if (!has_test_set_) return;
    forbid(fold_keys(), network.files.test ? "test" : kTimeColumn);
    network.settings.folds = 1;
  }

  const ConfigValue* setting(std::string_view key, const ConfigValue& top) const {
    return table_.find(key) != nullptr ? table_.find(key) : top.find(key);
  }

  static std::span<const ConfigValue> filled_items(const ConfigValue& value) {
    if (value.items().empty()) value.reject("a value, or a list with at least one");
    return value.items();
  }

  void multiply(const ConfigValue& value, bool always_in_name,
                const std::function<void(const ConfigValue&, NetworkConfig&)>& apply) {
    if (networks_.size() * filled_items(value).size() > kLargestSweep) {
      throw InputError("{}: the lists expand to more than {} networks", value.place(),
                       kLargestSweep);
    }
    for (const NetworkConfig& original : std::exchange(networks_, {})) {
      for (const ConfigValue& item : value.items()) {
        NetworkConfig& network = networks_.emplace_back(original);
        apply(item, network);
        if (always_in_name || value.is_list()) append_to_name(network, name_part(item));
      }
    }
  }

  const ConfigValue& required(const char* key, const char* by = "a random model") const {
    if (table_.find(key) == nullptr) throw InputError("{}: {} needs {}", table_.place(), by, key);
    return *table_.find(key);
  }

  void forbid(const std::vector<std::string>& keys, const std::string& beside) const {
    for (const std::string& key : keys) {
      if (const ConfigValue* value = table_.find(key)) {
        throw InputError("{}: {} does not go with {}", value->place(), key, beside);
      }
    }
  }

  const ConfigValue& table_;
  bool named_;
  bool name_the_seed_ = false;
  bool has_test_set_ = false;
  std::vector<NetworkConfig> networks_;
};

}  // namespace

std::vector<NetworkConfig> expand_sweep(const ConfigValue& table, const ConfigValue& top,
                                        const std::filesystem::path& base) {
  table.members(network_keys());
  Sweep sweep(table);
  if (const ConfigValue* path = table.find("path")) {
    sweep.add_files(*path, base);
  } else if (const ConfigValue* model = table.find("model")) {
    sweep.add_models(*model);
  } else {
    throw InputError("{}: a network needs a path or a model", table.place());
  }
  sweep.add_settings(top);
  sweep.add_defaults_for_negatives(top);
  sweep.check_one_kind_of_estimate(top);
  return sweep.take();
}

}  // namespace qlp
