#include "slurm/client.h"

#include <algorithm>
#include <charconv>

#include "support/error.h"
#include "support/process.h"
#include "support/text.h"

namespace qlp {
namespace {

std::string without_final_space(const std::string& text) {
  return text.substr(0, text.find_last_not_of(" \n") + 1);
}

void check_succeeded(std::string_view program, const ProcessResult& result) {
  if (result.status == 0) return;
  throw Error("{} failed with status {}: {}", program, result.status,
              without_final_space(result.errors + result.output));
}

// The number after "name = " in the output of scontrol show config.
std::optional<int> cluster_setting(const std::string& config, std::string_view name) {
  const std::size_t found = config.find(name);
  if (found == std::string::npos) return std::nullopt;
  const std::size_t start = config.find_first_not_of(" =", found + name.size());
  if (start == std::string::npos) return std::nullopt;
  int number = 0;
  if (std::from_chars(&config[start], config.data() + config.size(), number).ec != std::errc())
    return std::nullopt;
  return number;
}

}  // namespace

std::optional<SlurmJob> SlurmJob::parse(const std::string& line) {
  const std::size_t end = std::min(line.find_first_not_of("0123456789"), line.size());
  if (end == 0 || (end < line.size() && line[end] != ';')) return std::nullopt;
  return SlurmJob{line.substr(0, end), line.substr(std::min(end + 1, line.size()))};
}

SbatchAnswer sbatch(const std::filesystem::path& script, const std::optional<SlurmJob>& after) {
  std::vector<std::string> words{"sbatch", "--parsable"};
  if (after) words.push_back("--dependency=afterany:" + after->id);
  if (after && !after->cluster.empty()) words.push_back("--clusters=" + after->cluster);
  words.push_back(script);
  const ProcessResult result = run_process(words);
  check_succeeded("sbatch", result);

  // Sites wrap sbatch in scripts that print more.
  std::optional<SlurmJob> job;
  for (const std::string& line : terminated_fields(result.output, '\n')) {
    if (const auto parsed = SlurmJob::parse(line)) job = parsed;
  }
  if (!job) {
    throw Error("sbatch gave no job id but '{}'; see squeue for whether it queued a job",
                without_final_space(result.output + result.errors));
  }
  return {*job, without_final_space(result.errors)};
}

bool is_queued(const SlurmJob& job) {
  std::vector<std::string> words{"squeue", "--noheader", "--all", "--format=%F",
                                 "--jobs=" + job.id};
  if (!job.cluster.empty()) words.push_back("--clusters=" + job.cluster);
  const ProcessResult result = run_process(words);
  // SLURM forgets a job some minutes after it ends.
  if (result.errors.find("Invalid job id") != std::string::npos) return false;
  check_succeeded("squeue", result);
  return ('\n' + result.output).find('\n' + job.id + '\n') != std::string::npos;
}

int largest_array() {
  const ProcessResult result = run_process({"scontrol", "show", "config"});
  check_succeeded("scontrol", result);
  const std::optional<int> size = cluster_setting(result.output, "MaxArraySize");
  if (!size) throw Error("scontrol show config names no MaxArraySize");
  return std::min(*size - 1, cluster_setting(result.output, "max_array_tasks").value_or(*size));
}

}  // namespace qlp
