#include "config/settings.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "methods/ranking/tuning.h"
#include "support/error.h"

namespace qlp {
namespace {

constexpr int kMostTimes = 10'000;

std::vector<double> read_grid(const ConfigValue& table) {
  if (table.members({"start", "stop", "count"}).size() != 3) {
    throw InputError("{}: a grid of t needs all of start, stop and count", table.place());
  }
  const double start = table.find("start")->real(0, kLongestTime);
  const double stop = table.find("stop")->real(start, kLongestTime);
  const auto count = table.find("count")->integer(start == stop ? 1 : 2, kMostTimes);
  return time_grid(start, stop, static_cast<int>(count));
}

std::vector<double> read_times(const ConfigValue& value) {
  std::vector<double> times;
  if (value.is_table()) {
    times = read_grid(value);
  } else {
    for (const ConfigValue& item : value.items()) times.push_back(item.real(0, kLongestTime));
  }
  if (times.empty() || times.size() > kMostTimes)
    value.reject(fmt::format("1 to {} times", kMostTimes));
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

std::string write_times(const std::vector<double>& times) {
  return fmt::format("[{}]", fmt::join(times, ", "));
}

void read_folds(const ConfigValue& value, Settings& settings) {
  settings.folds = static_cast<int>(value.integer(0, 100'000));
  if (settings.folds == 1) value.reject("0 (the whole network only), or 2 or more");
}

void read_sources(const ConfigValue& value, Settings& settings) {
  settings.sources.reset();
  if (!value.is_text()) {
    settings.sources = static_cast<Node>(value.integer(2, kMaxNodes));
  } else if (value.text() != "all") {
    value.reject("\"all\" or a number of start nodes");
  }
}

void read_probes(const ConfigValue& value, Settings& settings) {
  // Fewer than one block would cost as much, and say too little about their own error.
  constexpr int kLeast = ProbeBlock::kMostProbes;
  constexpr int kMost = 100'000;
  settings.probes.reset();
  if (value.is_boolean() && !value.boolean()) return;
  const std::int64_t count = value.is_integer() ? value.integer(INT64_MIN) : 0;
  if (count < kLeast || count > kMost || count % 2 != 0)
    value.reject(fmt::format("an even number of walks from {} to {}, or false", kLeast, kMost));
  settings.probes = static_cast<int>(count);
}

void read_ranking(const ConfigValue& value, Settings& settings) {
  settings.ranking_t.assign(kDefaultRankingTimes.begin(), kDefaultRankingTimes.end());
  if (value.is_boolean()) {
    if (!value.boolean()) settings.ranking_t.clear();
  } else if (!value.members({"t"}).empty()) {
    settings.ranking_t = read_times(*value.find("t"));
  }
}

constexpr std::array kSettingKeys{
    SettingKey{"seed", true, [](const ConfigValue& v, Settings& s) { s.seed = v.integer(0); },
               [](const Settings& s) { return fmt::to_string(s.seed); }},
    SettingKey{"folds", true, read_folds,
               [](const Settings& s) { return fmt::to_string(s.folds); }},
    SettingKey{"t", false, [](const ConfigValue& v, Settings& s) { s.t = read_times(v); },
               [](const Settings& s) { return write_times(s.t); }},
    SettingKey{"engine", true,
               [](const ConfigValue& v, Settings& s) { s.engine.name = v.choice(engine_names()); },
               [](const Settings& s) { return toml_string(s.engine.name); }},
    SettingKey{"tolerance", true,
               [](const ConfigValue& v, Settings& s) { s.engine.tolerance = v.real(1e-15, 1e-3); },
               [](const Settings& s) { return fmt::to_string(s.engine.tolerance); }},
    SettingKey{"sources", true, read_sources,
               [](const Settings& s) {
                 return s.sources ? fmt::to_string(*s.sources) : toml_string("all");
               }},
    SettingKey{"probes", true, read_probes,
               [](const Settings& s) { return s.probes ? fmt::to_string(*s.probes) : ""; }},
    SettingKey{
        "checkpoint_minutes", false,
        [](const ConfigValue& value, Settings& s) { s.checkpoint_minutes = value.real(0, 1e6); },
        [](const Settings& s) {
          return s.checkpoint_minutes == Settings::kCheckpointMinutes
                     ? ""
                     : fmt::to_string(s.checkpoint_minutes);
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
    SettingKey{"ranking", false, read_ranking,
               [](const Settings& s) {
                 return s.ranking_t.empty() ? "false" : "{ t = " + write_times(s.ranking_t) + " }";
               }},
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

std::span<const SettingKey> setting_keys() {
  return kSettingKeys;
}

}  // namespace qlp
