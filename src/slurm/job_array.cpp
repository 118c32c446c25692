#include "slurm/job_array.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "plan/memory.h"
#include "support/error.h"

namespace qlp {
namespace {

constexpr double kMebibyte = 1 << 20;
constexpr int kMostRanksPerNode = 30'000;

// By default the fewest that will do, from two up: small jobs fit any node, and start soonest.
int choose_ranks_per_node(const Plan& plan, const SlurmSettings& slurm) {
  std::int64_t least = 1;
  for (const InspectedNetwork& network : plan.networks()) {
    const int group = network.settings.ranks_per_matrix;
    const int step = group / std::gcd(group, slurm.nodes);
    least = std::lcm(least, step);
    if (least > kMostRanksPerNode) {
      throw InputError(
          "{}: no number of ranks a node suits ranks_per_matrix = {} of {} as well; set "
          "more nodes in [slurm]",
          network.place, group, network.name);
    }
    if (slurm.ranks_per_node.value_or(step) % step == 0) continue;
    throw InputError(
        "{}: a job has nodes * ranks_per_node = {} ranks, which is no multiple of "
        "ranks_per_matrix = {} of {}",
        slurm.place, slurm.nodes * slurm.ranks_per_node.value_or(step), group, network.name);
  }
  return slurm.ranks_per_node.value_or(std::max(static_cast<int>(least), 2));
}

std::optional<std::int64_t> choose_memory_per_rank(const Plan& plan, const SlurmSettings& slurm,
                                                   int ranks_per_node) {
  if (slurm.memory_per_node || slurm.memory_per_rank) {
    const double mebibytes = slurm.memory_per_rank.value_or(0) +
                             1.0 * slurm.memory_per_node.value_or(0) / ranks_per_node;
    try {
      if (mebibytes > 0) check_plan_fits(plan, mebibytes * kMebibyte);
    } catch (const InputError& error) {
      throw InputError("{} (the limit is {} in [slurm], {})", error.what(),
                       slurm.memory_per_rank ? "memory_per_rank" : "memory / ranks_per_node",
                       slurm.place);
    }
    return slurm.memory_per_rank;
  }
  // Some clusters refuse any request for memory, so ask only for more than the usual default.
  constexpr double kUsualDefault = 1000;
  constexpr double kMargin = 1.25;
  double mebibytes = kMargin * plan.merge_bytes() / kMebibyte;
  for (std::size_t n = 0; n < plan.networks().size(); ++n)
    mebibytes = std::max(mebibytes, kMargin * plan.peak_bytes(n) / kMebibyte);
  if (mebibytes <= kUsualDefault) return std::nullopt;
  return static_cast<std::int64_t>(std::ceil(mebibytes));
}

// The estimate is rough, so a shard is cut to fill half its time.
double wanted_shards(const Plan& plan, const SlurmSettings& slurm, int ranks) {
  if (slurm.shards) return *slurm.shards;
  double seconds = 0;
  for (const Task& task : plan.tasks()) seconds += task.seconds;
  return std::ceil(seconds / (0.5 * ranks * (slurm.minutes * 60 - slurm.notice_seconds)));
}

}  // namespace

JobArray lay_out_array(const Plan& plan, const PartIndex& parts, const SlurmSettings& slurm,
                       int most_shards) {
  JobArray array{choose_ranks_per_node(plan, slurm)};
  array.memory_per_rank = choose_memory_per_rank(plan, slurm, array.ranks_per_node);
  array.shard_count = static_cast<int>(std::clamp<double>(
      wanted_shards(plan, slurm, slurm.nodes * array.ranks_per_node), 1, most_shards));

  const std::vector<int> shards = plan.shard_of_tasks(array.shard_count);
  std::set<int> unfinished;
  for (std::size_t i = 0; i < shards.size(); ++i) {
    if (parts.is_done(plan.tasks()[i].key)) continue;
    unfinished.insert(shards[i] + 1);
    array.seconds += plan.tasks()[i].seconds;
  }
  array.unfinished.assign(unfinished.begin(), unfinished.end());
  return array;
}

}  // namespace qlp
