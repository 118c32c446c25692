#pragma once

#include <span>
#include <string>
#include <vector>

#include "graph/folds.h"
#include "plan/inspection.h"
#include "results/record.h"
#include "support/h5.h"

namespace qlp {

class PartIndex;
class Study;
class Workspace;

/// A piece of work for one group of ranks, short enough that losing it hardly matters.
struct Task {
  int fold = kWholeGraph;
  /// Tells apart a study's kinds of task.
  int kind = 0;
  /// The start nodes, or whatever else the study counts through.
  NodeRange range;
  /// A task waits for, and may read, those of lower stage in the same network, study and fold.
  int stage = 0;
  /// Estimates from cost_model.h: core-seconds, and bytes a rank on top of `graph_bytes`.
  double seconds = 0;
  double bytes = 0;

  // The plan fills in the rest.
  const Study* study = nullptr;
  std::size_t network = 0;
  /// Hashes all that the outcome depends on, so an outcome with this key is never stale.
  Digest key;
};

/// Finished tasks of one network and study, by fold and then in the order they were planned.
struct Outcomes {
  std::vector<const Task*> tasks;
  const PartIndex& parts;

  Record load(const Task& task) const;
  std::vector<const Task*> of(int fold, int kind) const;
};

using TableRows = std::vector<std::vector<std::string>>;

/// One kind of result: how it is cut into tasks, computed, and written to results.h5.
class Study {
 public:
  virtual ~Study() = default;

  virtual std::string name() const = 0;

  /// No tasks where the settings do not ask for this study.
  virtual std::vector<Task> plan(const InspectedNetwork& network) const = 0;

  /// The settings that a task's outcome depends on. The graph, the task's own fields and, for a
  /// fold, the seed and the number of folds are hashed already.
  virtual Digest inputs(const InspectedNetwork& network, const Task& task) const = 0;

  /// Collective on the workspace's group; the record of its root counts. An `Error` fails the task.
  virtual Record run(const Task& task, Workspace& workspace) const = 0;

  /// On one rank, once all the network's tasks are done: adds to the network's group.
  virtual void write(const InspectedNetwork& network, const Outcomes& outcomes,
                     const h5::Group& group) const = 0;

  /// A table for the end of a run: a line that explains it, its header, and a network's rows.
  virtual std::string summary_caption() const { return {}; }
  virtual std::vector<std::string> summary_header() const { return {}; }
  virtual TableRows summary_rows(const InspectedNetwork& /*network*/,
                                 const h5::Group& /*group*/) const {
    return {};
  }
};

/// In the order in which they write.
std::span<const Study* const> studies();

// One file each, in studies/.
const Study& network_study();
const Study& quantum_study();
const Study& classical_study();
const Study& sampling_study();
const Study& ranking_study();

/// `kWholeGraph`, then each fold.
std::vector<int> graphs_of(const Settings& settings);

}  // namespace qlp
