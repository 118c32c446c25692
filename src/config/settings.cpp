#include "config/settings.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <set>
#include <utility>

#include "methods/ranking/candidate_sides.h"
#include "methods/ranking/source_sample.h"
#include "methods/ranking/tuning.h"
#include "methods/sampling/classical_samplers.h"
#include "methods/scores/grids.h"
#include "methods/scores/score_list.h"
#include "support/error.h"
#include "support/lists.h"

namespace qlp {
namespace {

constexpr int kMostTimes = 10'000;

// Reads a list of up to `most` numbers, and sorts it. A complaint calls them `noun`.
std::vector<double> read_numbers(const ConfigValue& list, AllowedNumbers<double> allowed,
                                 std::size_t most, const char* noun) {
  std::vector<double> numbers;
  for (const ConfigValue& item : list.items())
    numbers.push_back(item.real(allowed.least, allowed.most));
  if (numbers.empty() || numbers.size() > most) list.reject(fmt::format("1 to {} {}", most, noun));
  sort_distinct(numbers);
  return numbers;
}

std::vector<double> read_times(const ConfigValue& value) {
  if (!value.is_table()) return read_numbers(value, {0, kLongestTime}, kMostTimes, "times");
  if (value.members({"start", "stop", "count"}).size() != 3)
    throw InputError("{}: a grid of t needs all of start, stop and count", value.place());
  const double start = value.find("start")->real(0, kLongestTime);
  const double stop = value.find("stop")->real(start, kLongestTime);
  const auto count = value.find("count")->integer(start == stop ? 1 : 2, kMostTimes);
  std::vector<double> times = time_grid(start, stop, static_cast<int>(count));
  sort_distinct(times);
  return times;
}

std::string write_numbers(const std::vector<double>& numbers) {
  return fmt::format("[{}]", fmt::join(numbers, ", "));
}

void read_folds(const ConfigValue& value, Settings& settings) {
  settings.folds = static_cast<int>(value.integer(0, 100'000));
  if (settings.folds == 1) value.reject("0 (the whole network only), or 2 or more");
}

std::optional<Node> read_sources(const ConfigValue& value, Node least) {
  if (!value.is_text()) return static_cast<Node>(value.integer(least, kMaxNodes));
  if (value.text() != "all") value.reject("\"all\" or a number of start nodes");
  return std::nullopt;
}

void read_probes(const ConfigValue& value, Settings& settings) {
  // Fewer probes would cost as much as one block, and say too little about their own error.
  constexpr int kLeast = ProbeBlock::kMostProbes;
  constexpr int kMost = 100'000;
  settings.probes.reset();
  if (value.is_boolean() && !value.boolean()) return;
  const std::int64_t count = value.is_integer() ? value.integer(INT64_MIN) : 0;
  if (count < kLeast || count > kMost || count % 2 != 0)
    value.reject(fmt::format("an even number of walks from {} to {}, or false", kLeast, kMost));
  settings.probes = static_cast<int>(count);
}

std::vector<double> read_parameters(const ConfigValue* list, AllowedNumbers<double> allowed) {
  return list != nullptr ? read_numbers(*list, allowed, 100, "numbers") : std::vector<double>();
}

// Even and odd may be named, but are ranked in any case.
std::vector<std::string> read_scores(const ConfigValue& list) {
  const std::vector<std::string> known = method_names();
  std::set<std::string> named;
  for (const ConfigValue& item : list.items()) named.insert(item.choice(known));
  for (const char* parity : kParityNames) named.erase(parity);
  std::vector<std::string> scores = known;
  std::erase_if(scores, [&](const std::string& name) { return !named.contains(name); });
  return scores;
}

// Keeps the user's order, since tuning goes by the first K.
std::vector<std::int64_t> read_cutoffs(const ConfigValue& list) {
  if (list.items().empty() || list.items().size() > 100) list.reject("1 to 100 whole numbers");
  std::vector<std::int64_t> ks;
  for (const ConfigValue& item : list.items()) {
    if (const std::int64_t k = item.integer(1, 1'000'000'000'000); std::ranges::count(ks, k) == 0)
      ks.push_back(k);
  }
  return ks;
}

void read_ranking(const ConfigValue& value, Settings& settings) {
  settings.ranking_t = default_times(settings.engine.hamiltonian).ranking;
  if (value.is_boolean()) {
    if (!value.boolean()) settings.ranking_t.clear();
    return;
  }
  value.members({"t", "scores", "lo_alpha", "katz_beta", "sources", "k", "tune_by"});
  if (const ConfigValue* metric = value.find("tune_by"))
    settings.tune_by = metric->choice(tuning_metrics());
  if (const ConfigValue* list = value.find("k")) settings.k = read_cutoffs(*list);
  if (settings.k.empty() && settings.tune_by != Settings().tune_by)
    settings.k.assign(kDefaultK.begin(), kDefaultK.end());
  if (const ConfigValue* sources = value.find("sources"))
    settings.ranking_sources = read_sources(*sources, SourceSample::kLeastCount);
  if (const ConfigValue* times = value.find("t")) settings.ranking_t = read_times(*times);
  if (const ConfigValue* scores = value.find("scores")) settings.scores = read_scores(*scores);
  settings.lo_alpha = read_parameters(value.find("lo_alpha"), kAllowedAlphas);
  settings.katz_beta = read_parameters(value.find("katz_beta"), kAllowedBetas);
  for (const auto& [score, key] : {std::pair("lo", "lo_alpha"), std::pair("katz", "katz_beta")}) {
    if (value.find(key) == nullptr || std::ranges::count(settings.rivals(), score) > 0) continue;
    throw InputError("{}: {} has no effect, since scores lacks \"{}\"", value.find(key)->place(),
                     key, score);
  }
}

// The scores of release 1.0.0 are left out, as in that release; `parse_frozen_config` adds them.
std::string write_ranking(const Settings& settings) {
  if (settings.ranking_t.empty()) return "false";
  std::string table = "{ t = " + write_numbers(settings.ranking_t);
  if (std::vector<std::string> names = settings.rivals(); names != released_scores()) {
    std::ranges::transform(names, names.begin(), toml_string);
    table += fmt::format(", scores = [{}]", fmt::join(names, ", "));
  }
  if (!settings.lo_alpha.empty()) table += ", lo_alpha = " + write_numbers(settings.lo_alpha);
  if (!settings.katz_beta.empty()) table += ", katz_beta = " + write_numbers(settings.katz_beta);
  if (settings.ranking_sources) table += fmt::format(", sources = {}", *settings.ranking_sources);
  if (!settings.k.empty()) table += fmt::format(", k = [{}]", fmt::join(settings.k, ", "));
  if (settings.tune_by != Settings().tune_by)
    table += ", tune_by = " + toml_string(settings.tune_by);
  return table + " }";
}

// An item is a sampler's name, or a table with its `name` and its parameter.
void read_samplers(const ConfigValue& list, Settings& settings) {
  settings.classical_samplers.clear();
  for (const ConfigValue& item : list.items()) {
    const ConfigValue& name = item.find("name") != nullptr ? *item.find("name") : item;
    const auto& parameter = classical_sampler(name.choice(classical_sampler_names()))->parameter;
    const ConfigValue* value = parameter ? item.find(parameter->name) : nullptr;
    if (parameter && value == nullptr) item.reject("a table with name and " + parameter->name);
    if (item.is_table()) item.members({"name", parameter ? parameter->name : "name"});
    const std::int64_t number =
        parameter ? value->integer(parameter->allowed.least, parameter->allowed.most) : 0;
    if (settings.classical_samplers.try_emplace(name.text(), number).first->second != number) {
      throw InputError("{}: {} is listed twice; [complexity] compares several values of {}",
                       item.place(), name.text(), parameter->name);
    }
  }
}

std::string write_samplers(const Settings& settings) {
  static const Settings defaults;
  if (settings.classical_samplers == defaults.classical_samplers) return "";
  std::vector<std::string> items;
  for (const auto& [name, value] : settings.classical_samplers) {
    const auto& parameter = classical_sampler(name)->parameter;
    items.push_back(parameter
                        ? fmt::format("{{ name = '{}', {} = {} }}", name, parameter->name, value)
                        : toml_string(name));
  }
  return fmt::format("[{}]", fmt::join(items, ", "));
}

// Reads a list in which `read_item` reads each item, and sorts it.
template <typename Item>
void read_distinct(const ConfigValue* list, std::vector<Item>& items, auto read_item) {
  if (list == nullptr) return;
  items.clear();
  for (const ConfigValue& item : list->items()) items.push_back(read_item(item));
  if (items.empty() || items.size() > 100) list->reject("a list of 1 to 100 items");
  sort_distinct(items);
}

void read_complexity(const ConfigValue& value, Settings& settings) {
  settings.complexity.reset();
  if (value.is_boolean() && !value.boolean()) return;
  ComplexitySettings& complexity = settings.complexity.emplace();
  complexity.t = default_times(settings.engine.hamiltonian).complexity;
  if (value.is_boolean()) return;
  value.members({"t", "error", "rivals", "walks", "samples"});
  if (const ConfigValue* times = value.find("t")) complexity.t = read_times(*times);
  if (const ConfigValue* error = value.find("error")) complexity.error = error->real(1e-12, 0.5);
  if (const ConfigValue* samples = value.find("samples"))
    complexity.samples = samples->integer(2, 10'000'000);
  std::vector<std::string> known;
  for (const ClassicalSampler& sampler : classical_samplers()) {
    if (!sampler.reads_every_degree) known.push_back(sampler.name);
  }
  read_distinct(value.find("rivals"), complexity.rivals,
                [&](const ConfigValue& item) { return item.choice(known); });
  read_distinct(value.find("walks"), complexity.walks,
                [](const ConfigValue& item) { return item.integer(1, kMostWalks); });
}

std::string write_complexity(const Settings& settings) {
  if (!settings.complexity) return "";
  const auto& [t, error, rivals, walks, samples] = *settings.complexity;
  return fmt::format("{{ t = {}, error = {}, rivals = ['{}'], walks = [{}], samples = {} }}",
                     write_numbers(t), error, fmt::join(rivals, "', '"), fmt::join(walks, ", "),
                     samples);
}

// The keys for times are read later, and so overrule these defaults.
void read_hamiltonian(const ConfigValue& value, Settings& settings) {
  const Hamiltonian::Kind kind = Hamiltonian::named(value.choice(Hamiltonian::names()));
  settings.engine.hamiltonian = kind;
  settings.t = default_time_grid(kind);
  settings.sample_t = default_times(kind).single;
}

std::string write_hamiltonian(const Settings& settings) {
  const Hamiltonian::Kind kind = settings.engine.hamiltonian;
  return kind == Hamiltonian::kAdjacency ? "" : toml_string(Hamiltonian::names()[kind]);
}

void read_group(const ConfigValue& value, Settings& settings) {
  settings.group = value.text();
  if (std::ranges::any_of(settings.group, [](unsigned char letter) { return letter < 0x20; }))
    value.reject("text without a control character");
}

std::string write_text(const std::string& text) {
  return text.empty() ? "" : toml_string(text);
}

constexpr std::array kSettingKeys{
    SettingKey{"seed", true, [](const ConfigValue& v, Settings& s) { s.seed = v.integer(0); },
               [](const Settings& s) { return fmt::to_string(s.seed); }},
    SettingKey{"folds", true, read_folds,
               [](const Settings& s) { return s.folds == 1 ? "" : fmt::to_string(s.folds); }},
    SettingKey{"keep_connected", true,
               [](const ConfigValue& v, Settings& s) { s.keep_connected = v.boolean(); },
               [](const Settings& s) { return std::string(s.keep_connected ? "true" : ""); }},
    SettingKey{"hamiltonian", true, read_hamiltonian, write_hamiltonian},
    SettingKey{"t", false, [](const ConfigValue& v, Settings& s) { s.t = read_times(v); },
               [](const Settings& s) { return write_numbers(s.t); }},
    SettingKey{"engine", true,
               [](const ConfigValue& v, Settings& s) { s.engine.name = v.choice(engine_names()); },
               [](const Settings& s) { return toml_string(s.engine.name); }},
    SettingKey{"tolerance", true,
               [](const ConfigValue& v, Settings& s) { s.engine.tolerance = v.real(1e-15, 1e-3); },
               [](const Settings& s) { return fmt::to_string(s.engine.tolerance); }},
    SettingKey{"sources", true,
               [](const ConfigValue& v, Settings& s) { s.sources = read_sources(v, 2); },
               [](const Settings& s) {
                 return s.sources ? fmt::to_string(*s.sources) : toml_string("all");
               }},
    SettingKey{"probes", true, read_probes,
               [](const Settings& s) { return s.probes ? fmt::to_string(*s.probes) : ""; }},
    SettingKey{"checkpoint_minutes", false,
               [](const ConfigValue& v, Settings& s) { s.checkpoint_minutes = v.real(0, 1e6); },
               [](const Settings& s) {
                 const bool is_default = s.checkpoint_minutes == kCheckpointMinutes;
                 return is_default ? "" : fmt::to_string(s.checkpoint_minutes);
               }},
    SettingKey{"ranks_per_matrix", true,
               [](const ConfigValue& v, Settings& s) {
                 s.ranks_per_matrix = static_cast<int>(v.integer(1, 1'000'000));
               },
               [](const Settings& s) { return fmt::to_string(s.ranks_per_matrix); }},
    SettingKey{"samples", true,
               [](const ConfigValue& v, Settings& s) { s.samples = v.integer(0, 1'000'000'000); },
               [](const Settings& s) { return fmt::to_string(s.samples); }},
    SettingKey{"sample_t", true,
               [](const ConfigValue& v, Settings& s) { s.sample_t = v.real(0, kLongestTime); },
               [](const Settings& s) { return fmt::to_string(s.sample_t); }},
    SettingKey{"classical_samplers", false, read_samplers, write_samplers},
    SettingKey{"ranking", false, read_ranking, write_ranking},
    SettingKey{"complexity", false, read_complexity, write_complexity},
    SettingKey{
        "candidates", true,
        [](const ConfigValue& v, Settings& s) { s.candidates = v.choice(candidate_choices()); },
        [](const Settings& s) { return write_text(s.candidates); }},
    SettingKey{"group", false, read_group, [](const Settings& s) { return write_text(s.group); }},
};

}  // namespace

std::vector<double> time_grid(double start, double stop, int count) {
  std::vector<double> times{start};
  for (int k = 1; k + 1 < count; ++k) {
    const std::string digits = fmt::format("{:.14g}", start + (stop - start) * k / (count - 1));
    std::from_chars(digits.data(), digits.data() + digits.size(), times.emplace_back());
  }
  if (count > 1) times.push_back(stop);
  return times;
}

std::vector<double> default_time_grid(Hamiltonian::Kind hamiltonian) {
  const DefaultTimes times = default_times(hamiltonian);
  return time_grid(times.first, times.last, DefaultTimes::kGridTimes);
}

std::vector<std::string> released_scores() {
  return {"a2", "a3", "aa", "ra", "l3", "pa"};
}

std::vector<std::string> Settings::rivals() const {
  if (scores) return *scores;
  std::vector<std::string> names = released_scores();
  names.emplace_back("lo");
  return names;
}

std::span<const SettingKey> setting_keys() {
  return kSettingKeys;
}

}  // namespace qlp
