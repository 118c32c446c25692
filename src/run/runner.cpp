#include "run/runner.h"

#include <exception>
#include <map>

#include "plan/workspace.h"
#include "results/part_index.h"
#include "results/part_writer.h"
#include "run/status.h"
#include "run/task_queue.h"
#include "support/error.h"

namespace qlp {
namespace {

// Tasks that can run side by side: those of one stage that need groups of one size.
struct RoundKey {
  int stage;
  int group_size;
  std::strong_ordering operator<=>(const RoundKey&) const = default;
};
using Rounds = std::map<RoundKey, std::vector<const Task*>>;

double seconds_in(const std::vector<const Task*>& tasks) {
  double seconds = 0;
  for (const Task* task : tasks) seconds += task->seconds;
  return seconds;
}

class Runner {
 public:
  Runner(Comm world, const Plan& plan, Shard shard, const RunFolder& folder,
         const RunMonitor& monitor)
      : world_(world),
        plan_(plan),
        shard_(shard),
        folder_(folder),
        monitor_(monitor),
        parts_(parts_of(world, folder.parts(), plan, shard)),
        writer_(folder.parts()) {}

  bool run() {
    for (const std::string& line : parts_.damage()) monitor_.note(line);
    Rounds rounds = missing_tasks();
    for (auto& [key, tasks] : rounds) {
      const double seconds = seconds_in(tasks);
      if (key.stage > 0) drop_unready(tasks);
      run_round(key.group_size, tasks, seconds);
      seconds_done_ += seconds;
      if (world_.any(stopped_)) return true;
    }
    return false;
  }

 private:
  Rounds missing_tasks() {
    Rounds rounds;
    std::size_t missing = 0;
    std::size_t done = 0;
    for (const Task* task : tasks_in(plan_, shard_)) {
      ++(parts_.is_done(task->key) ? done : missing);
      if (parts_.is_done(task->key)) continue;
      const int group_size = plan_.networks()[task->network].settings.ranks_per_matrix;
      rounds[{task->stage, group_size}].push_back(task);
      seconds_in_all_ += task->seconds;
    }
    monitor_.note(fmt::format("{} tasks to run on {} rank{}{}", missing, world_.size(),
                              world_.size() == 1 ? "" : "s",
                              done > 0 ? fmt::format("; {} are done already", done) : ""));
    return rounds;
  }

  // Tasks whose prerequisites failed stay pending.
  void drop_unready(std::vector<const Task*>& tasks) {
    parts_ = parts_of(world_, folder_.parts(), plan_, shard_);
    std::erase_if(tasks, [&](const Task* task) {
      return !std::ranges::all_of(plan_.prerequisites(*task),
                                  [&](const Task* needed) { return parts_.is_done(needed->key); });
    });
  }

  void run_round(int group_size, const std::vector<const Task*>& tasks, double seconds) {
    std::vector<double> costs(tasks.size());
    std::ranges::transform(tasks, costs.begin(), &Task::seconds);
    TaskQueue queue(world_, group_size, costs);
    const SubComm owned_group(world_, world_.rank() / group_size);
    const Comm group = owned_group.comm();
    const SubComm failures(group, 0);
    {
      Workspace workspace(group, plan_, parts_);
      for (;;) {
        std::vector<std::size_t> next;
        if (group.is_root()) {
          save([&] { writer_.save_if_due(); });
          stopped_ = monitor_.stop_requested();
          if (const auto index = stopped_ || save_failure_ ? std::nullopt : queue.next())
            next = {*index};
        }
        monitor_.progress((seconds_done_ + seconds * queue.progress()) / seconds_in_all_);
        group.broadcast(next);
        if (next.empty()) break;
        run_task(*tasks[next.front()], workspace, failures.comm());
      }
    }
    save([&] { writer_.save(); });
    world_.agree([&] {
      if (save_failure_) std::rethrow_exception(save_failure_);
    });
  }

  void run_task(const Task& task, Workspace& workspace, Comm failures) {
    const Comm group = workspace.group();
    try {
      workspace.turn_to(task);
      const Record record = task.study->run(task, workspace);
      if (group.is_root()) writer_.add(task.key, record);
    } catch (const std::exception& error) {
      const bool out_of_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
      const bool on_all_ranks =
          dynamic_cast<const Error*>(&error) != nullptr || failures.all_arrive_soon();
      if (group.is_root() || !on_all_ranks)
        writer_.add_failure(task.key, out_of_memory ? "out of memory" : error.what());
      if (on_all_ranks) return;
      // The rest of the group may be waiting for this rank, so only ending the job is safe.
      writer_.save();
      throw std::runtime_error(plan_.describe(task) + ": " + error.what());
    }
  }

  // A group that cannot save stops working; the error surfaces once all ranks can share it.
  void save(const std::function<void()>& write) {
    try {
      if (!save_failure_) write();
    } catch (const Error&) {
      save_failure_ = std::current_exception();
    }
  }

  Comm world_;
  const Plan& plan_;
  Shard shard_;
  const RunFolder& folder_;
  const RunMonitor& monitor_;
  PartIndex parts_;
  PartWriter writer_;
  std::exception_ptr save_failure_;
  bool stopped_ = false;
  double seconds_in_all_ = 0;
  double seconds_done_ = 0;
};

}  // namespace

void check_rank_count(const Config& config, int ranks) {
  for (const NetworkConfig& network : config.networks) {
    if (ranks % network.settings.ranks_per_matrix == 0) continue;
    throw InputError(
        "{}: {} has ranks_per_matrix = {}, which does not divide the number of ranks, {}",
        network.place, network.name, network.settings.ranks_per_matrix, ranks);
  }
}

bool run_tasks(Comm world, const Plan& plan, Shard shard, const RunFolder& folder,
               const RunMonitor& monitor) {
  return Runner(world, plan, shard, folder, monitor).run();
}

}  // namespace qlp
