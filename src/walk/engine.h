#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "graph/hamiltonian.h"
#include "graph/structure/sparse_columns.h"
#include "support/mpi/checkpoint.h"
#include "walk/probe_block.h"

namespace qlp {

/// The longest walk that qlp accepts. The work grows with t, and a longer walk would never end.
constexpr double kLongestTime = 1e4;

/// Even is cos(At), odd is sin(At). Results store these numbers.
enum Parity { kEven = 0, kOdd = 1 };
constexpr std::array<Parity, 2> kParities{kEven, kOdd};
constexpr std::array<const char*, 2> kParityNames{"even", "odd"};

/// This rank's rows of a few columns of cos(At) and sin(At), at one time.
struct Amplitudes {
  /// Where the columns start in the list of sources, and how many there are.
  std::size_t first_source = 0;
  std::size_t count = 0;
  /// The index of the time in the list of times.
  std::size_t time = 0;
  NodeRange rows;
  std::array<const double*, 2> values{};
  /// The distance from the start of one column to the next.
  std::size_t stride = 0;

  /// The elements of column `first_source + offset`, one for each of `rows`.
  std::span<const double> column(Parity parity, std::size_t offset) const {
    return {values[parity] + offset * stride, static_cast<std::size_t>(rows.size())};
  }
};

/// Sums of the squared entries in a column, which are probabilities. The names are the paper's.
struct ColumnSums {
  double total = 0;
  /// The total without the diagonal and the training edges.
  double good = 0;
  /// The sum over the held-out edges.
  double correct = 0;

  ColumnSums& operator+=(const ColumnSums& other) {
    total += other.total;
    good += other.good;
    correct += other.correct;
    return *this;
  }
};
inline constexpr std::array kSumParts{&ColumnSums::total, &ColumnSums::good, &ColumnSums::correct};

/// A `ColumnSums` for each source, time and parity.
class ColumnSumTable {
 public:
  ColumnSumTable(std::size_t sources, std::size_t times)
      : times_(times), sums_(sources * times * 2) {}

  ColumnSums& at(std::size_t source, std::size_t time, Parity parity) {
    return sums_[(source * times_ + time) * 2 + parity];
  }
  const ColumnSums& at(std::size_t source, std::size_t time, Parity parity) const {
    return sums_[(source * times_ + time) * 2 + parity];
  }
  /// One source's sums, by time and then parity.
  std::span<ColumnSums> of(std::size_t source) { return {&at(source, 0, kEven), 2 * times_}; }
  std::span<const ColumnSums> of(std::size_t source) const {
    return {&at(source, 0, kEven), 2 * times_};
  }
  /// Copies in the table of some consecutive sources, which start at `first_source`.
  void put(std::size_t first_source, const ColumnSumTable& part) {
    std::ranges::copy(part.sums_, sums_.begin() + first_source * times_ * 2);
  }
  /// Collective: replaces each rank's table by the sum of all ranks' tables.
  void sum_over(Comm comm);

 private:
  std::size_t times_;
  std::vector<ColumnSums> sums_;
};

/// How far a computed probability may stray from an identity that the true one obeys. Rounding adds
/// up over the length of the walk, whatever the tolerance.
double probability_slack(double tolerance, std::int32_t max_degree, double t);

/// Throws `Error` unless these could be the sums of `columns` columns at one time: the two totals
/// add up to one for each column, and for each parity 0 ≤ correct ≤ good ≤ total.
void check_column_sums(const ColumnSums& even, const ColumnSums& odd, double columns, double slack);

struct EngineSettings {
  std::string name = "chebyshev";
  /// Bound on the error of an amplitude.
  double tolerance = 1e-12;
  /// How many columns or probes will be asked for in all, which tells how much preparation pays.
  Node planned_sources = kMaxNodes;
  Hamiltonian::Kind hamiltonian = Hamiltonian::kAdjacency;
};

/// Computes columns of cos(At) and sin(At) for one graph, which must outlive the engine. Throughout
/// src/walk, A stands for the `Hamiltonian`, and a *source* is the node of a column.
///
/// Every call is collective on the graph's communicator, with the same sources and times on all
/// ranks. A source may repeat. Times are finite, not negative and ascending. A solver that fails
/// throws `Error`, and so does a column whose probabilities do not add up to 1. An engine from
/// which any exception has escaped may be half updated, and refuses further calls.
class Engine {
 public:
  using Visitor = std::function<void(const Amplitudes&)>;
  using ProbeVisitor = std::function<void(std::size_t first_time, const ProbeAmplitudes&)>;

  /// Collective.
  Engine(const Hamiltonian& hamiltonian, double tolerance);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  const Hamiltonian& hamiltonian() const { return hamiltonian_; }
  const Graph& graph() const { return hamiltonian_.graph(); }
  double tolerance() const { return tolerance_; }
  /// How many columns the engine walks at once. Fewer take just as long.
  virtual Node block_width() const = 0;

  /// Shows `visit` every column at every time, once: block after block of sources, and within a
  /// block time after time. All ranks see the same sequence, so `visit` may communicate. Entries
  /// that vanish by structure (another component, the wrong side of a bipartite graph) are within
  /// the tolerance of 0. Below t = 0.1 they are exactly 0, and small ones keep their digits.
  void walk(std::span<const Node> sources, std::span<const double> times, const Visitor& visit) {
    walk_vectors(unit_columns(sources), times, tolerance_, visit);
  }
  /// As `walk`, from any vectors of length 1, which every rank has whole. The result is the product
  /// of these `starts` with matrices that are within `tolerance` of cos(At) and sin(At) in norm. A
  /// loose tolerance saves time. It must not be below the engine's own.
  void walk_vectors(const SparseColumns& starts, std::span<const double> times, double tolerance,
                    const Visitor& visit);

  /// The sums of the sources' columns, on every rank. `held_out` has the rows of `graph()`.
  ColumnSumTable column_sums(std::span<const Node> sources, std::span<const double> times,
                             const Graph& held_out);

  /// Shows `visit` the walks of the block's probes, a few times at once. `visit` may communicate.
  /// An engine may use the checkpoint, which must be for this graph and block alone.
  void walk_probes(const ProbeBlock& block, std::span<const double> times, Checkpoint& checkpoint,
                   const ProbeVisitor& visit);

 protected:
  /// These do the work of the calls above, which add the checks. By default the sums are
  /// taken from whole columns. `compute_probes` gets one pass of `ProbeBuffers` at a time.
  virtual void compute_columns(const SparseColumns& starts, std::span<const double> times,
                               double tolerance, const Visitor& visit) = 0;
  virtual ColumnSumTable compute_sums(std::span<const Node> sources, std::span<const double> times,
                                      const Graph& held_out);
  virtual ProbeAmplitudes compute_probes(const ProbeBlock& block, std::span<const double> times,
                                         Checkpoint& checkpoint) = 0;

 private:
  void begin_call();
  void check_norms(const Amplitudes& block, double t, double tolerance) const;

  Hamiltonian hamiltonian_;
  double tolerance_;
  std::int32_t max_degree_ = 0;
  // Stays true if the call ends in an exception.
  bool in_call_ = false;
};

}  // namespace qlp
