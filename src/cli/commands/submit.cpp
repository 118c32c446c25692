#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/experiment.h"
#include "cli/command.h"
#include "cli/console.h"
#include "formats/text/scanning.h"
#include "run/merge.h"
#include "slurm/client.h"
#include "slurm/scripts.h"
#include "support/error.h"
#include "support/mpi/launch.h"
#include "support/system/files.h"
#include "support/text.h"

namespace qlp::cli {
namespace {

// Jobs inherit this environment, and one launcher's variables would break the jobs' own launcher.
void refuse_under_launcher() {
  const Launch launch = Launch::from_environment();
  if (launch.is_parallel() || launch.launcher == Launch::Launcher::kOpenMpi)
    throw InputError(
        "start qlp submit without mpirun or srun; the jobs get their ranks from [slurm]");
}

// A second submission would repeat the work of the queued jobs, and the two merges would race.
void refuse_while_queued(const RunFolder& folder) {
  const std::vector<QueueEntry> entries = in_queue(latest_jobs(folder));
  if (entries.empty()) return;
  std::string cancel = "scancel";
  if (!entries.front().job.cluster.empty()) cancel += " --clusters=" + entries.front().job.cluster;
  for (const QueueEntry& entry : entries) cancel += ' ' + entry.job.id;
  throw InputError(
      "jobs for {} are still queued or running. Wait for them, or end them with `{}` and submit "
      "again; finished work is kept",
      folder.path.string(), cancel);
}

// The most shards that an array may have on this cluster.
int most_shards(const SlurmSettings& slurm) {
  int most = 1000;
  try {
    most = largest_array();
  } catch (const Error& error) {
    const std::string_view reason = error.what();
    note(fmt::format("assuming SLURM's default MaxArraySize of {} ({})", most + 1,
                     reason.substr(0, reason.find('\n'))));
  }
  if (most < 1) throw Error("this cluster takes no job arrays; use jobs/run.sbatch");
  if (slurm.shards > most)
    note(fmt::format("using {} shards, the most that this cluster's arrays can hold", most));
  return most;
}

RunFolder absolute_folder(const std::string& out) {
  if (out.empty()) throw InputError("the output folder's name is empty");
  const auto path = std::filesystem::weakly_canonical(std::filesystem::absolute(out));
  return {path.has_filename() ? path : path.parent_path()};
}

void note_work_left(const BatchScripts& scripts, const std::vector<JobArray>& arrays) {
  if (arrays.empty()) note("every task is done, so only the merge is left");
  for (const JobArray& array : arrays) {
    const int ranks = scripts.size.ranks();
    note(fmt::format("{}{} of {} shards to run, each on {} ranks for up to about {} of its {}",
                     array.stage ? fmt::format("stage {}: ", *array.stage + 1) : "",
                     array.unfinished.size(), array.shard_count, ranks,
                     format_duration(array.longest_seconds / ranks),
                     format_duration(scripts.slurm.minutes * 60)));
  }
}

// Queues the jobs of a submission, so that each starts when the job before it has ended.
class JobChain {
 public:
  explicit JobChain(const BatchScripts& scripts) : scripts_(scripts) {}

  // Writes and queues a script, and prints "ROLE ID". If that fails, the `Error` also says what
  // has been queued so far, and what to do about it.
  void add(std::string_view role, const BatchScript& script) {
    try {
      write_file(script.path, script.text);
      const SbatchAnswer answer = sbatch(script, last_);
      if (!answer.warnings.empty()) note(answer.warnings);
      last_ = answer.job;
    } catch (const Error& error) {
      const std::string failure =
          fmt::format("cannot submit the {} job, {}: {}", role, script.path.string(), error.what());
      if (!last_) throw Error("{}", failure);
      if (last_role_ == "plan") {
        throw Error("{}\nThe planning job is queued as job {}, and will queue the rest itself",
                    failure, last().id);
      }
      throw Error(
          "{}\nThe array is queued as job {} and will run, but no {} job follows it. When it has "
          "ended, {}",
          failure, last().id, role,
          role == "merge" ? "run: qlp merge " + shell_word(scripts_.folder.path.string())
                          : "submit again");
    }
    last_role_ = role;
    print(fmt::format("{} {}\n", role, last().line()));
    scripts_.submission.record(last());
  }

  const SlurmJob& last() const { return *last_; }

 private:
  const BatchScripts& scripts_;
  std::optional<SlurmJob> last_;
  std::string_view last_role_;
};

class Submitter {
 public:
  explicit Submitter(const Arguments& arguments)
      : folder_(absolute_folder(arguments.text("--out"))),
        dry_run_(arguments.has("--dry-run")),
        continues_(arguments.has("--continue")),
        submission_(continues_ ? Submission{folder_.submissions() /
                                            std::to_string(arguments.integer("--continue", 1))}
                               : Submission::next_in(folder_)) {
    check_folder_suits_slurm(folder_);
  }

  void submit(const std::filesystem::path& file) const {
    if (is_frozen(file)) {
      Manifest manifest = read_manifest(Comm::self(), file, folder_, note);
      manifest.config.slurm = parse_slurm_settings(manifest.config.text, file);
      check_may_submit();
      return submit_missing_work(manifest);
    }
    const Config config = read_config(Comm::self(), file);
    check_may_submit();
    if (needs_planning_job(config)) return submit_planning(config);
    RankGroup group(Comm::self());
    submit_missing_work({config, make_plan(group, config, &folder_, {note})});
  }

 private:
  void check_may_submit() const {
    if (dry_run_ || continues_) return;
    refuse_under_launcher();
    refuse_while_queued(folder_);
    if (const std::vector<std::string> names = sbatch_variables(); !names.empty()) {
      note(fmt::format("found {}; such variables count only where [slurm] and qlp set nothing",
                       fmt::join(names, ", ")));
    }
  }

  BatchScripts scripts_for(const Config& config, const JobSize& size) const {
    return {std::filesystem::read_symlink("/proc/self/exe"), folder_, submission_, config.slurm,
            size};
  }

  // Hold the returned lock until all jobs are recorded. A second qlp submit then finds the jobs in
  // the queue, and a planning job that starts at once finds its merge job.
  std::unique_ptr<FolderLock> open_submission() const {
    auto submitting =
        std::make_unique<FolderLock>(Comm::self(), folder_, FolderLock::Mode::kSubmitting);
    if (!continues_) refuse_while_queued(folder_);
    // This second lock is released on return, since the jobs may start at once.
    const FolderLock lock(Comm::self(), folder_, FolderLock::Mode::kAlone);
    if (!create_directories(submission_.path) && !continues_)
      throw InputError("another qlp submit is working in {}", folder_.path.string());
    return submitting;
  }

  void note_where_to_look() const {
    note(fmt::format("logs go to {}; follow the work with: qlp status {}",
                     submission_.path.string(), shell_word(folder_.path.string())));
  }

  // The merge is queued now, so that the user has the id of the job that ends the experiment.
  void submit_planning(const Config& config) const {
    BatchScripts scripts = scripts_for(config, size_for_planning(config));
    scripts.plans_in_job = true;
    note("a first job will read the networks and queue the rest; see plan_in_job in [slurm]");
    if (dry_run_) return print(scripts.for_planning().text + '\n' + scripts.for_merge().text);
    const auto lock = open_submission();
    write_frozen_config(submission_.request(), config);
    JobChain chain(scripts);
    chain.add("plan", scripts.for_planning());
    chain.add("merge", scripts.for_merge());
    note_where_to_look();
  }

  void submit_missing_work(const Manifest& manifest) const {
    const Config& config = manifest.config;
    const PartIndex parts = read_parts(folder_, {note});
    const BatchScripts scripts = scripts_for(config, size_for_tasks(config, manifest.plan));
    const std::vector<JobArray> arrays = lay_out_arrays(
        manifest.plan, parts, config.slurm, scripts.size.ranks(), most_shards(config.slurm));
    if (arrays.empty() && state_of_results(folder_.results(), manifest) == ResultsState::kCurrent) {
      if (!dry_run_) write_manifest(folder_.manifest(), manifest);
      return note(fmt::format("nothing to submit: {} is up to date", folder_.results().string()));
    }
    note_work_left(scripts, arrays);
    if (!dry_run_) return queue(scripts, arrays, manifest);
    for (const JobArray& array : arrays) print(scripts.for_array(array).text + '\n');
    print(scripts.for_merge().text);
  }

  void queue(const BatchScripts& scripts, const std::vector<JobArray>& arrays,
             const Manifest& manifest) const {
    const auto lock = open_submission();
    write_manifest(submission_.plan(), manifest);
    // In a planning job, these are that job itself and, unless SLURM refused it, the merge job.
    const std::vector<SlurmJob> earlier = submission_.jobs();
    JobChain chain(scripts);
    // The folder keeps its earlier experiment if SLURM refuses the first array.
    if (!arrays.empty()) chain.add("array", scripts.for_array(arrays.front()));
    write_manifest(folder_.manifest(), manifest);
    for (std::size_t i = 1; i < arrays.size(); ++i)
      chain.add("array", scripts.for_array(arrays[i]));
    if (earlier.size() < 2) {
      chain.add("merge", scripts.for_merge());
    } else if (!arrays.empty()) {
      postpone(earlier[1], chain.last(), scripts.size.memory_per_rank);
    }
    note_where_to_look();
  }

  RunFolder folder_;
  bool dry_run_;
  bool continues_;
  Submission submission_;
};

ExitStatus submit_experiment(const Arguments& arguments, Comm /*world*/) {
  Submitter(arguments).submit(arguments.text("CONFIG"));
  return kDone;
}

}  // namespace

Command submit_command() {
  return {
      "submit",
      "Queue what is left of an experiment as SLURM arrays, and a job that merges it",
      "qlp submit configs/quickstart.toml --out results/quickstart",
      {{"CONFIG", "",
        "The experiment, in TOML with the cluster's settings in [slurm], or its plan.json"},
       {"--out", "DIR", "The folder for the results, which every node must see", true},
       {"--dry-run", "", "Print the batch scripts, and write and queue nothing"},
       {"--continue", "N", "For the planning job of submission N, which queues the rest of it"}},
      submit_experiment,
      MpiUse::kNever};
}

}  // namespace qlp::cli
