#include "run/audit_log.h"

#include <algorithm>
#include <set>
#include <utility>

#include "support/text.h"

namespace qlp {

std::vector<const Audit*> AuditLog::missing_for(std::span<const Task* const> tasks) const {
  std::vector<const Audit*> audits;
  std::set<Digest> listed;
  for (const Task* task : tasks) {
    for (const Audit& audit : task->list->audits) {
      if (!results_.contains(audit.key) && listed.insert(audit.key).second)
        audits.push_back(&audit);
    }
  }
  return audits;
}

void AuditLog::add(const Audit& audit, double error, std::string failure) {
  unshared_[audit.key] = {error, std::move(failure)};
}

void AuditLog::share(Comm peers, std::span<const Task* const> tasks) {
  std::vector<Digest> keys;
  std::vector<double> errors;
  std::string failures;
  for (const auto& [key, result] : std::exchange(unshared_, {})) {
    keys.push_back(key);
    errors.push_back(result.error);
    failures += result.failure + '\0';
  }
  keys = peers.concatenate(keys);
  errors = peers.concatenate(errors);
  const std::vector<std::string> reasons = terminated_fields(peers.concatenate(failures), '\0');
  for (std::size_t i = 0; i < keys.size(); ++i) results_[keys[i]] = {errors[i], reasons[i]};

  for (const Task* task : tasks) {
    for (const Audit& audit : task->list->audits) {
      const auto found = results_.find(audit.key);
      if (found != results_.end() && !found->second.failure.empty())
        failure_by_network_.try_emplace(task->network(), found->second.failure);
    }
  }
}

std::optional<std::string> AuditLog::objection_to(const Task& task) const {
  const auto failed = failure_by_network_.find(task.network());
  if (!task.list->engine_use || failed == failure_by_network_.end()) return std::nullopt;
  return failed->second;
}

double AuditLog::error_for(const Task& task) const {
  double largest = 0;
  for (const Audit& audit : task.list->audits) {
    // Throws, and so fails the task, if the audit has not run.
    const double error = results_.at(audit.key).error;
    if (audit.split.is_whole() == task.split.is_whole()) largest = std::max(largest, error);
  }
  return largest;
}

}  // namespace qlp
