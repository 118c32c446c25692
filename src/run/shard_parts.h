#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "plan/plan.h"
#include "results/part_index.h"

/// Which tasks, and which part files, are a shard's.
namespace qlp {

/// In the order of the plan.
std::vector<const Task*> tasks_in(const Plan& plan, Shard shard);

/// The numbers in a `PartLabel`. Tasks are placed by stage and then in the order of the plan, so
/// that each stage of a shard is one stretch of places, however many shards there are.
class TaskPlaces {
 public:
  /// `plan` must outlive this object.
  explicit TaskPlaces(const Plan& plan);

  std::uint64_t plan_hash() const { return plan_hash_; }
  /// Tasks with equal keys have the same place.
  std::uint64_t of(const Task& task) const { return places_[&task - first_]; }

 private:
  const Task* first_;
  std::uint64_t plan_hash_ = 0;
  std::vector<std::uint64_t> places_;
};

/// Collective: as much of a folder of parts as holds the shard's tasks and their prerequisites.
PartIndex parts_of(Comm comm, const std::filesystem::path& folder, const Plan& plan, Shard shard);

}  // namespace qlp
