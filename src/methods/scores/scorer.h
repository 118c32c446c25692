#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "graph/marked_rows.h"
#include "methods/scores/classical_score.h"
#include "methods/scores/tie_rule.h"
#include "walk/engine.h"

namespace qlp {

/// Scores that are computed together. They are numbered: each parity at every time, and then the
/// classical ones. A quantum score is the magnitude of an amplitude, which ranks as its square.
struct ScoreList {
  std::vector<Parity> parities;
  /// Ascending.
  std::vector<double> times;
  std::string engine = EngineSettings{}.name;
  std::span<const ClassicalScore> classical;

  std::size_t quantum_count() const { return parities.size() * times.size(); }
  std::size_t size() const { return quantum_count() + classical.size(); }
  TieRule tie_rule(std::size_t score) const {
    return score < quantum_count() ? TieRule::for_amplitudes(times[score % times.size()])
                                   : TieRule::for_sums();
  }
};

/// One score of the missing pairs between a source and this rank's rows, in no order and not yet
/// rounded. Pairs whose score counts as zero are left out.
struct ScoredColumn {
  std::size_t score;
  Node source;
  std::span<const SparseColumns::Entry> held_out;
  std::span<const SparseColumns::Entry> others;
};

/// Which of a source's missing pairs are wanted.
struct PairFilter {
  /// Without them, a pair belongs to the column of its lower node alone.
  bool with_lower_rows = false;
  /// Only scores above this.
  double threshold = 0;
};

/// Streams the scores of a graph's missing pairs, a block of columns at a time.
class Scorer {
 public:
  using Visitor = std::function<void(const ScoredColumn&)>;

  /// Collective. The two graphs have the same rows, and must outlive this object.
  Scorer(const Graph& training, const Graph& held_out, ScoreList scores);

  const ScoreList& scores() const { return scores_; }

  /// Collective: shows `visit` every score of every source, once.
  void stream(std::span<const Node> sources, const PairFilter& filter, const Visitor& visit);

 private:
  enum class Mark : std::uint8_t { kMissing, kUseless, kHeldOut };

  void stream_block(std::span<const Node> block, const PairFilter& filter, const Visitor& visit);
  std::span<Mark> marks_of(std::size_t column);
  void set_marks(std::span<const MarkedRows> marked, Mark useless, Mark held_out);

  const Graph& training_;
  const Graph& held_out_;
  ScoreList scores_;
  std::unique_ptr<Engine> engine_;
  std::vector<ScoreColumns> classical_;
  // For each column of the current block, one for each local row.
  std::vector<Mark> marks_;
  std::vector<SparseColumns::Entry> held_out_entries_;
  std::vector<SparseColumns::Entry> other_entries_;
};

/// This rank's share of `sources`, in their order, where the ranks of `team` take blocks in turn.
std::vector<Node> share_of_sources(Comm team, std::span<const Node> sources);

}  // namespace qlp
