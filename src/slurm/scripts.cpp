#include "slurm/scripts.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <vector>

#include "support/error.h"

namespace qlp {
namespace {

// A trap runs only while the shell waits, hence the background job. `scontrol requeue` is given the
// element's name: the last element's SLURM_JOB_ID is that of the whole array.
constexpr std::string_view kArrayScript = R"(#!/bin/bash
# Written by qlp submit. Element K runs shard K of {shards}{of_stage}.
{directives}
requeue() {{
  if ((${{SLURM_RESTART_COUNT:-0}} < {requeues})); then
    scontrol requeue "${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID"
  else
    echo "qlp: no requeues are left (requeues = {requeues}); qlp submit resumes from here" >&2
  fi
  exit 75
}}

# The time limit is near. Let qlp save its work, but do not wait out a long task.
# The request is a file, because not every launcher passes a signal on.
# shellcheck disable=SC2317
stop() {{
  : >"$stop_file"
  timeout {patience} tail --pid="$work" -s 0.2 -f /dev/null || kill "$work"
  wait "$work"
  status=$?
  rm -f "$stop_file"
  ((status == 0)) || requeue
  exit 0
}}

trap requeue USR1
{environment}
# Each start of each element has its own name, so a request that a killed job left stops no other.
stop_file={submission}/stop-${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID-${{SLURM_RESTART_COUNT:-0}}
rm -f "$stop_file"
{launcher} {program} run {plan} \
  --out {folder} --shard "$SLURM_ARRAY_TASK_ID/{shards}"{stage} --stop-file "$stop_file" &
work=$!
trap stop USR1
wait "$work"
status=$?
((status != 75)) || requeue
exit "$status"
)";

constexpr std::string_view kPlanningScript = R"(#!/bin/bash
# Written by qlp submit. Reads the networks and queues the work, which the merge job then waits for.
{directives}{environment}
{launcher}{program} plan {request} --save {plan} || exit
{program} submit {plan} --out {folder} --continue {number} || exit
: >{planned}
)";

constexpr std::string_view kMergeScript = R"(#!/bin/bash
# Written by qlp submit, which queues it with --dependency=afterany on the last array.
{directives}{environment}
{check}{program} merge {folder} || exit

# One log in place of one for each shard.
cd {submission} || exit
if compgen -G 'shard-*.log' >/dev/null; then
  tail -v -n +1 shard-*.log >>shards.log && rm shard-*.log
fi
)";

// Until the planning job has succeeded, the folder may hold an earlier experiment.
constexpr std::string_view kCheckPlanned = R"(if [[ ! -e {planned} ]]; then
  echo "qlp: error: the planning job failed; see plan.log" >&2
  exit 1
fi
)";

bool needs_quotes(std::string_view text) {
  return text.empty() || std::ranges::any_of(text, [](unsigned char letter) {
           return std::isalnum(letter) == 0 &&
                  std::string_view("%+,-./:@_").find(static_cast<char>(letter)) ==
                      std::string::npos;
         });
}

std::string with_prefix_on(std::string_view text, std::string_view letters, char prefix) {
  std::string escaped;
  for (const char letter : text) {
    if (letters.find(letter) != std::string::npos) escaped += prefix;
    escaped += letter;
  }
  return escaped;
}

// sbatch reads these lines itself. It knows quotes and backslashes, and expands nothing.
std::string directive(const SbatchOption& option) {
  if (option.value.empty()) return fmt::format("#SBATCH {}\n", option.name);
  return fmt::format("#SBATCH {}{}{}\n", option.name, option.name.starts_with("--") ? '=' : ' ',
                     needs_quotes(option.value)
                         ? '"' + with_prefix_on(option.value, R"("\)", '\\') + '"'
                         : option.value);
}

// The user's options come last, where they overrule the name and the log.
std::vector<SbatchOption> with_common_options(const BatchScripts& scripts,
                                              std::vector<SbatchOption> options,
                                              std::string_view log) {
  const SlurmSettings& slurm = scripts.slurm;
  options.push_back({"--time", fmt::format("{}:{:02}:00", slurm.minutes / 60, slurm.minutes % 60)});
  if (slurm.memory_per_node)
    options.push_back({"--mem", fmt::format("{}M", *slurm.memory_per_node)});
  if (scripts.size.memory_per_rank)
    options.push_back({"--mem-per-cpu", fmt::format("{}M", *scripts.size.memory_per_rank)});
  options.push_back(
      {"--output",
       fmt::format("{}/{}", with_prefix_on(scripts.submission.path.string(), "%", '%'), log)});
  options.push_back({"--open-mode", "append"});
  options.insert(options.end(), slurm.options.begin(), slurm.options.end());
  return options;
}

std::vector<SbatchOption> rank_options(const JobSize& size) {
  return {{"--nodes", fmt::to_string(size.nodes)},
          {"--ntasks", fmt::to_string(size.ranks())},
          {"--ntasks-per-node", fmt::to_string(size.ranks_per_node)}};
}

std::string directives(const std::vector<SbatchOption>& options) {
  std::string lines;
  for (const SbatchOption& option : options) lines += directive(option);
  return lines;
}

std::string environment_lines(const SlurmSettings& slurm) {
  std::string lines;
  if (!slurm.modules.empty()) {
    lines += "# shellcheck source=/dev/null\ntype module &>/dev/null || source /etc/profile\n";
    lines += "module load";
    for (const std::string& name : slurm.modules) lines += ' ' + shell_word(name);
    lines += " || exit\n";
  }
  if (!slurm.setup.empty())
    lines += fmt::format("set -e\n{}\nset +e\n", fmt::join(slurm.setup, "\n"));
  return lines;
}

// "1-3,7", from ascending numbers.
std::string index_ranges(const std::vector<int>& indices) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < indices.size(); first = ++last) {
    while (last + 1 < indices.size() && indices[last + 1] == indices[last] + 1) ++last;
    ranges.push_back(first == last ? fmt::to_string(indices[first])
                                   : fmt::format("{}-{}", indices[first], indices[last]));
  }
  return fmt::to_string(fmt::join(ranges, ","));
}

}  // namespace

BatchScript BatchScripts::for_planning() const {
  std::vector<SbatchOption> options = rank_options(size);
  options.push_back({"--job-name", "qlp-" + folder.path.filename().string() + "-plan"});
  // Run again, it would queue the arrays again.
  options.push_back({"--no-requeue", ""});
  options = with_common_options(*this, options, "plan.log");
  return {submission.planning_script(), options,
          fmt::format(kPlanningScript, fmt::arg("directives", directives(options)),
                      fmt::arg("environment", environment_lines(slurm)),
                      fmt::arg("launcher", size.ranks() > 1 ? slurm.launcher + ' ' : ""),
                      fmt::arg("program", shell_word(program.string())),
                      fmt::arg("request", shell_word(submission.request().string())),
                      fmt::arg("plan", shell_word(submission.plan().string())),
                      fmt::arg("folder", shell_word(folder.path.string())),
                      fmt::arg("planned", shell_word(submission.planned_mark().string())),
                      fmt::arg("number", submission.path.filename().string()))};
}

BatchScript BatchScripts::for_array(const JobArray& array) const {
  const auto if_staged = [&](std::string_view prefix) {
    return array.stage ? fmt::format("{}{}", prefix, *array.stage + 1) : "";
  };
  const std::string throttle = slurm.max_running ? fmt::format("%{}", *slurm.max_running) : "";
  std::vector<SbatchOption> options{
      {"--job-name", "qlp-" + folder.path.filename().string() + if_staged("-stage")},
      {"--array", index_ranges(array.unfinished) + throttle},
  };
  std::ranges::copy(rank_options(size), std::back_inserter(options));
  options.push_back({"--signal", fmt::format("B:USR1@{}", slurm.notice_seconds)});
  options.push_back({slurm.requeues > 0 ? "--requeue" : "--no-requeue", ""});
  options = with_common_options(*this, options, "shard" + if_staged("-stage") + "-%a.log");
  return {
      submission.path / ("array" + if_staged("-stage") + ".sbatch"), options,
      fmt::format(
          kArrayScript, fmt::arg("directives", directives(options)),
          fmt::arg("shards", array.shard_count), fmt::arg("of_stage", if_staged(" of stage ")),
          fmt::arg("stage", if_staged(" --stage ")), fmt::arg("requeues", slurm.requeues),
          fmt::arg("patience", slurm.notice_seconds * 3 / 4),
          fmt::arg("environment", environment_lines(slurm)), fmt::arg("launcher", slurm.launcher),
          fmt::arg("program", shell_word(program.string())),
          fmt::arg("plan", shell_word(submission.plan().string())),
          fmt::arg("submission", shell_word(submission.path.string())),
          fmt::arg("folder", shell_word(folder.path.string())))};
}

BatchScript BatchScripts::for_merge() const {
  const std::string check =
      plans_in_job
          ? fmt::format(kCheckPlanned,
                        fmt::arg("planned", shell_word(submission.planned_mark().string())))
          : "";
  const std::vector<SbatchOption> options =
      with_common_options(*this,
                          {
                              {"--job-name", "qlp-" + folder.path.filename().string() + "-merge"},
                              {"--nodes", "1"},
                              {"--ntasks", "1"},
                          },
                          "merge.log");
  return {submission.merge_script(), options,
          fmt::format(kMergeScript, fmt::arg("directives", directives(options)),
                      fmt::arg("environment", environment_lines(slurm)),
                      fmt::arg("program", shell_word(program.string())), fmt::arg("check", check),
                      fmt::arg("folder", shell_word(folder.path.string())),
                      fmt::arg("submission", shell_word(submission.path.string())))};
}

// SLURM drops the backslashes from a log's path, and then leaves its %a as it is.
void check_folder_suits_slurm(const RunFolder& folder) {
  const auto unfit = [](unsigned char letter) { return letter < 0x20 || letter == '\\'; };
  if (std::ranges::none_of(folder.path.native(), unfit)) return;
  throw InputError(
      "SLURM cannot write logs in {}, since the path has a backslash, a line break or another "
      "control character; choose another --out",
      toml_string(folder.path.string()));
}

std::string shell_word(std::string_view text) {
  if (!needs_quotes(text)) return std::string(text);
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return word + '\'';
}

}  // namespace qlp
