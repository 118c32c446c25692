#include <fmt/format.h>

#include <cstdlib>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/experiment_steps.h"
#include "run/merge.h"
#include "slurm/scripts.h"
#include "support/error.h"
#include "support/files.h"
#include "support/text.h"

namespace qlp::cli {
namespace {

// Jobs inherit the environment, and a launcher's variables in it would break their own.
void refuse_under_launcher(Comm world) {
  if (world.size() > 1 || std::getenv("PMIX_RANK") != nullptr)
    throw InputError(
        "start qlp submit without mpirun or srun; the jobs get their ranks from [slurm]");
}

RunFolder absolute_folder(const std::string& out) {
  if (out.empty()) throw InputError("the output folder's name is empty");
  const auto path = std::filesystem::weakly_canonical(std::filesystem::absolute(out));
  return {path.has_filename() ? path : path.parent_path()};
}

// A second array would repeat the first one's work, and the two merges would race.
void refuse_while_queued(const RunFolder& folder) {
  std::vector<SlurmJob> jobs = latest_jobs(folder);
  std::erase_if(jobs, [](const SlurmJob& job) { return !is_queued(job); });
  if (jobs.empty()) return;
  std::string cancel = "scancel";
  if (!jobs.front().cluster.empty()) cancel += " --clusters=" + jobs.front().cluster;
  for (const SlurmJob& job : jobs) cancel += ' ' + job.id;
  throw InputError(
      "jobs for {} are still queued or running. Wait for them, or end them with `{}` and submit "
      "again; finished work is kept",
      folder.path.string(), cancel);
}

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

void note_work_left(const BatchScripts& scripts) {
  const JobArray& array = scripts.array;
  if (array.unfinished.empty()) return note("every task is done, so only the merge is left");
  const int ranks = scripts.slurm.nodes * array.ranks_per_node;
  note(fmt::format("{} of {} shards to run, each on {} ranks for about {} of its {}",
                   array.unfinished.size(), array.shard_count, ranks,
                   format_duration(array.seconds / ranks / array.unfinished.size()),
                   format_duration(scripts.slurm.minutes * 60)));
}

// The lock ends here, since the jobs may start at once.
void write_submission(const BatchScripts& scripts, const Manifest& manifest) {
  const Submission& submission = scripts.submission;
  const FolderLock lock(Comm::self(), scripts.folder, FolderLock::Mode::kAlone);
  if (!create_directories(submission.path))
    throw InputError("another qlp submit is working in {}", scripts.folder.path.string());
  write_manifest(submission.plan(), manifest);
  if (!scripts.array.unfinished.empty()) write_file(submission.array_script(), scripts.for_array());
  write_file(submission.merge_script(), scripts.for_merge());
}

SlurmJob queue_script(std::string_view role, const std::filesystem::path& script,
                      const std::optional<SlurmJob>& after = {}) {
  try {
    const SbatchAnswer answer = sbatch(script, after);
    if (!answer.warnings.empty()) note(answer.warnings);
    return answer.job;
  } catch (const Error& error) {
    throw Error("cannot submit the {} job, {}: {}", role, script.string(), error.what());
  }
}

void queue_jobs(const BatchScripts& scripts, const Manifest& manifest) {
  const Submission& submission = scripts.submission;
  const std::string folder = shell_word(scripts.folder.path.string());
  std::optional<SlurmJob> array;
  if (!scripts.array.unfinished.empty()) array = queue_script("array", submission.array_script());

  SlurmJob merge;
  try {
    if (array) submission.record(*array);
    write_manifest(scripts.folder.manifest(), manifest);
    merge = queue_script("merge", submission.merge_script(), array);
  } catch (const Error& error) {
    if (!array) throw;
    throw Error(
        "{}\nThe array is queued as job {} and will run, but no merge job follows it. When it has "
        "ended, run: qlp merge {}",
        error.what(), array->id, folder);
  }
  if (array) print(fmt::format("array {}\n", array->line()));
  print(fmt::format("merge {}\n", merge.line()));
  submission.record(merge);
  note(fmt::format("logs go to {}; follow the work with: qlp status {}", submission.path.string(),
                   folder));
}

void submit_missing_work(const RunFolder& folder, const Manifest& manifest, bool dry_run) {
  const SlurmSettings& slurm = manifest.config.slurm;
  const PartIndex parts(Comm::self(), folder.parts());
  for (const std::string& line : parts.damage()) note(line);
  const BatchScripts scripts{std::filesystem::read_symlink("/proc/self/exe"), folder,
                             Submission::next_in(folder), slurm,
                             lay_out_array(manifest.plan, parts, slurm, most_shards(slurm))};
  const bool computed = scripts.array.unfinished.empty();
  if (computed && state_of_results(folder.results(), manifest) == ResultsState::kCurrent) {
    if (!dry_run) write_manifest(folder.manifest(), manifest);
    return note(fmt::format("nothing to submit: {} is up to date", folder.results().string()));
  }
  note_work_left(scripts);
  if (dry_run) return print((computed ? "" : scripts.for_array() + '\n') + scripts.for_merge());
  write_submission(scripts, manifest);
  queue_jobs(scripts, manifest);
}

ExitStatus submit_experiment(const Arguments& arguments, Comm world) {
  const bool dry_run = arguments.has("--dry-run");
  const RunFolder folder = absolute_folder(arguments.text("--out"));
  check_folder_suits_slurm(folder);
  const Config config = read_config(world, arguments.text("CONFIG"));
  if (!dry_run) refuse_under_launcher(world);
  RankGroup group(world);
  const Manifest manifest{config, make_plan(group, config, stored_task_lists(world, folder, note))};
  world.on_root([&] {
    if (!dry_run) refuse_while_queued(folder);
    submit_missing_work(folder, manifest, dry_run);
  });
  return kDone;
}

}  // namespace

Command submit_command() {
  return {"submit",
          "Queue what is left of an experiment as a SLURM array, and a job that merges it",
          "qlp submit configs/quickstart.toml --out results/quickstart",
          {{"CONFIG", "", "The experiment, in TOML; [slurm] has the cluster's settings"},
           {"--out", "DIR", "The folder for the results, which every node must see", true},
           {"--dry-run", "", "Print the batch scripts, and write and queue nothing"}},
          submit_experiment};
}

}  // namespace qlp::cli
