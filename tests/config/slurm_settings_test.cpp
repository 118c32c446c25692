#include "config/slurm_settings.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "support/error.h"

namespace qlp {
namespace {

SlurmSettings settings_from(const std::string& toml) {
  return read_slurm_settings(ConfigValue::parse(toml, "site.toml"));
}

TEST(SlurmSettings, ReadsEveryFormOfTime) {
  const std::vector<std::pair<std::string, int>> cases{
      {"90", 90},       {"'90'", 90},       {"'10:01'", 11},       {"'2:30:00'", 150},
      {"'1-12'", 2160}, {"'1-0:30'", 1470}, {"'2-1:02:00'", 2942},
  };
  for (const auto& [text, minutes] : cases)
    EXPECT_EQ(settings_from("time = " + text).minutes, minutes) << text;
}

TEST(SlurmSettings, ReadsMemoryInMebibytes) {
  const std::vector<std::pair<std::string, int>> cases{
      {"4000", 4000},    {"'500M'", 500}, {"'1.5gb'", 1536},
      {"'2T'", 2 << 20}, {"'2048K'", 2},  {"0", 0},
  };
  for (const auto& [text, mebibytes] : cases)
    EXPECT_EQ(settings_from("memory = " + text).memory_per_node, mebibytes) << text;
}

TEST(SlurmSettings, AShortJobGetsShortNotice) {
  EXPECT_EQ(settings_from("time = 3").notice_seconds, 60);
  EXPECT_EQ(settings_from("time = 30").notice_seconds, 120);
}

TEST(SlurmSettings, SplitsOptionsIntoNameAndValue) {
  using testing::FieldsAre;
  EXPECT_THAT(settings_from("options = ['--hold', '--comment=a b=c', '--nice 5', '-Cavx', '-x n1']")
                  .options,
              testing::ElementsAre(FieldsAre("--hold", ""), FieldsAre("--comment", "a b=c"),
                                   FieldsAre("--nice", "5"), FieldsAre("-C", "avx"),
                                   FieldsAre("-x", "n1")));
}

TEST(SlurmSettings, NamesTheCauseAndPlaceOfBadInput) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"partiton = 'a'", "nearest known key is 'partition'"},
      {R"(account = "a\nrm x")", "account must be one line"},
      {R"(options = ["--comment=a\nrm x"])", "options must be one line"},
      {"time = '2h'", "time must be"},
      {"time = '1:2:3:4'", "time must be"},
      {"time = '1:2-3'", "time must be"},
      {"time = '1-'", "time must be"},
      {"time = 0", "time must be"},
      {"time = 1.5", "time must be"},
      {"memory = 'lots'", "memory must be"},
      {"memory = 'G'", "memory must be"},
      {"memory = '-1G'", "memory must be"},
      {"memory = 'nan'", "memory must be"},
      {"memory_per_rank = 0", "memory_per_rank must be"},
      {"memory_per_rank = '1G'\nmemory = '1G'", "not both"},
      {"nodes = 0", "nodes must be"},
      {"notice = 3000", "notice must be"},
      {"options = 'exclusive'", "one sbatch option an item"},
      {"options = '--hold --exclusive'", "one sbatch option an item"},
      {"options = '--mem=1G'", "use the key memory"},
      {"options = '-n4'", "use the key ranks_per_node"},
  };
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { settings_from(bad.first); },
                testing::ThrowsMessage<InputError>(testing::AllOf(
                    testing::StartsWith("site.toml:1: "), testing::HasSubstr(bad.second))))
        << bad.first;
  }
}

}  // namespace
}  // namespace qlp
