// Ranking metrics of every score on each test fold, and of the quantum scores on an inner split of
// the fold's training edges, by which t is chosen. Each takes the two passes of evaluation.h.

#include <cmath>

#include "methods/ranking/evaluation.h"
#include "methods/ranking/tuning.h"
#include "plan/cost_model.h"
#include "plan/workspace.h"
#include "studies/ranking/ranking_records.h"
#include "studies/ranking/ranking_results.h"

namespace qlp {
namespace {

class RankingStudy : public Study {
 public:
  std::string name() const override { return "ranking"; }

  std::vector<Task> plan(const InspectedNetwork& network) const override {
    std::vector<Task> tasks;
    if (network.settings.ranking_t.empty()) return tasks;
    for (const Pass pass : {kCollect, kCount}) {
      for (const Kind kind : {kTest, kInner}) {
        const double each = column_seconds(network, kind, pass);
        const double set_up = set_up_seconds(network, kind);
        const double bytes = task_bytes(network, kind);
        for (const NodeRange range : column_ranges(network, kind, pass)) {
          for (int fold = 0; fold < network.settings.folds; ++fold) {
            tasks.push_back({.fold = fold,
                             .kind = task_kind(kind, pass),
                             .range = range,
                             .stage = pass,
                             .seconds = set_up + range.size() * each,
                             .bytes = bytes});
          }
        }
      }
    }
    return tasks;
  }

  Digest inputs(const InspectedNetwork& network, const Task& task) const override {
    const ScoreList scores = scores_of(network, kind_of(task));
    std::vector<std::string> names;
    for (const ClassicalScore& score : scores.classical) names.emplace_back(score.name);
    return digest_of(scores.times, scores.engine, names, kInnerFolds,
                     column_count(network, kind_of(task), kCollect));
  }

  Record run(const Task& task, Workspace& workspace) const override {
    const InspectedNetwork& network = workspace.config();
    const Kind kind = kind_of(task);
    std::optional<Split> inner;
    if (kind == kInner) inner = inner_split(workspace.split().training, network.settings.seed);
    const Split& split = inner ? *inner : workspace.split();
    Scorer scorer(split.training, split.held_out, scores_of(network, kind));

    if (task.stage == kCollect) {
      // The plan could only estimate how many sources there are, so the range is a share of them.
      const std::vector<Node> all = held_out_sources(split.held_out);
      const std::size_t planned = column_count(network, kind, kCollect);
      const std::span share(all.begin() + all.size() * task.range.begin / planned,
                            all.begin() + all.size() * task.range.end / planned);
      return held_out_record(workspace.group(), missing_pairs(split),
                             held_out_scores(scorer, share));
    }
    std::vector<Tally> tallies;
    workspace.group().agree([&] {
      tallies = make_tallies(
          scorer.scores(), load_held_out(workspace.earlier(), task.fold, task_kind(kind, kCollect),
                                         scorer.scores().size())
                               .scores);
    });
    tally_others(scorer, task.range.nodes(), tallies);
    return tally_record(workspace.group(), tallies);
  }

  void write(const InspectedNetwork& network, const Outcomes& outcomes,
             const h5::Group& group) const override {
    std::vector<FoldMetrics> folds(network.settings.folds);
    for (int fold = 0; fold < network.settings.folds; ++fold) {
      folds[fold] = {metrics_of(network, outcomes, fold, kTest),
                     metrics_of(network, outcomes, fold, kInner)};
    }
    write_ranking(group, network.settings.ranking_t, folds);
  }

  std::string summary_caption() const override { return ranking_caption(); }
  std::vector<std::string> summary_header() const override { return ranking_header(); }
  TableRows summary_rows(const InspectedNetwork& network, const h5::Group& group) const override {
    return ranking_rows(network.name, group);
  }

 private:
  enum Kind { kTest, kInner };
  enum Pass { kCollect, kCount };

  static int task_kind(Kind kind, Pass pass) { return 2 * kind + pass; }
  static Kind kind_of(const Task& task) { return static_cast<Kind>(task.kind / 2); }

  static ScoreList scores_of(const InspectedNetwork& network, Kind kind) {
    return {{kEven, kOdd},
            network.settings.ranking_t,
            network.settings.engine.name,
            kind == kTest ? classical_scores() : std::span<const ClassicalScore>()};
  }

  static std::vector<Metrics> metrics_of(const InspectedNetwork& network, const Outcomes& outcomes,
                                         int fold, Kind kind) {
    const ScoreList scores = scores_of(network, kind);
    HeldOutScores held_out =
        load_held_out(outcomes, fold, task_kind(kind, kCollect), scores.size());
    std::vector<Tally> tallies = make_tallies(scores, std::move(held_out.scores));
    for (const Task* task : outcomes.of(fold, task_kind(kind, kCount))) {
      add_tally_record(outcomes.load(*task), tallies);
    }
    std::vector<Metrics> metrics(tallies.size());
    std::ranges::transform(tallies, metrics.begin(), [&](const Tally& tally) {
      return ranking_metrics(tally.groups(held_out.missing));
    });
    return metrics;
  }

  // Every task prepares its own scorer and stores its own counts, so none should be short.
  static std::vector<NodeRange> column_ranges(const InspectedNetwork& network, Kind kind,
                                              Pass pass) {
    const Node columns = column_count(network, kind, pass);
    const double each = column_seconds(network, kind, pass);
    const double pieces =
        std::clamp(columns * each / (20 * set_up_seconds(network, kind)), 1., 32.);
    std::vector<NodeRange> ranges =
        cut_range(columns, each, {engine_cut(network).multiple, static_cast<int>(pieces)});
    if (ranges.back().size() < ranges.front().size() / 4) {
      ranges.pop_back();
      ranges.back().end = columns;
    }
    return ranges;
  }

  static double held_out_edges(const InspectedNetwork& network, Kind kind) {
    const double test = static_cast<double>(network.facts.edges) / network.settings.folds;
    return kind == kTest ? test : (network.facts.edges - test) / kInnerFolds;
  }

  // The first pass takes the columns that hold a held-out edge: few where those are few.
  static Node column_count(const InspectedNetwork& network, Kind kind, Pass pass) {
    const double nodes = network.facts.nodes;
    if (pass == kCount) return network.facts.nodes;
    const double edges = held_out_edges(network, kind);
    return 1 + static_cast<Node>(nodes * edges / (nodes + edges));
  }

  static double column_seconds(const InspectedNetwork& network, Kind kind, Pass pass) {
    const NetworkFacts& facts = network.facts;
    const ScoreList scores = scores_of(network, kind);
    const double nodes = facts.nodes;
    const double seconds_an_entry = pass == kCount ? 4e-9 : 1e-9;
    double seconds = walk_seconds(network, scores.times.back(), scores.times.size()) +
                     scores.quantum_count() * seconds_an_entry * nodes / 2;
    for (const ClassicalScore& score : scores.classical) {
      // Paths that meet are extended together, so a column never costs more than a pass over A.
      const double paths = score.reach == Reach::kTwoSteps ? facts.two_step_paths / nodes
                           : score.reach == Reach::kThreeSteps
                               ? std::min(facts.three_step_paths / nodes, 2.0 * facts.edges)
                               : nodes;
      seconds += path_seconds(network, paths) + seconds_an_entry * std::min(paths, nodes) / 2;
    }
    return seconds;
  }

  // Splitting the graph, bounding its spectrum, and sorting or storing the held-out scores.
  static double set_up_seconds(const InspectedNetwork& network, Kind kind) {
    return 2e-3 + 1e-6 * (network.facts.nodes + network.facts.edges) +
           2e-7 * scores_of(network, kind).size() * held_out_edges(network, kind);
  }

  static double task_bytes(const InspectedNetwork& network, Kind kind) {
    const ScoreList scores = scores_of(network, kind);
    const double nodes = network.facts.nodes;
    const double entries = 2.0 * network.facts.edges / network.settings.ranks_per_matrix;
    const double held_out = held_out_edges(network, kind);
    const double tallies = scores.size() * (50 * held_out + std::min(128 * held_out, 1e6));
    // A block of full sparse columns and the block it is made from, or the inner split.
    const double columns = kind == kTest ? 800 * nodes : 60 * nodes + 5 * entries;
    const double transposes = network.settings.ranks_per_matrix > 1 ? 8 * nodes + 4 * entries : 0;
    return walk_bytes(network, scores.times.size()) + tallies + columns +
           scores.classical.size() * (20 * nodes + transposes);
  }
};

}  // namespace

const Study& ranking_study() {
  static const RankingStudy study;
  return study;
}

}  // namespace qlp
