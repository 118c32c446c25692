#include "walk/chebyshev/recurrence.h"

#include <algorithm>
#include <utility>

#include "support/error.h"

namespace qlp {
namespace {

// Runs of equal degree make the kernel's loop lengths predictable. Sorting only as many rows as
// fill the first-level cache keeps what locality the numbering has.
constexpr std::size_t kSortedRows = 256;

}  // namespace

Recurrence::Recurrence(const Graph& graph) : own_(graph.rows()), positions_(own_.size()) {
  graph.comm().agree([&] { kernels_ = chosen_kernels(); });
  std::vector<Node> order = own_.values();
  for (std::size_t first = 0; first < order.size(); first += kSortedRows) {
    const auto window =
        std::span(order).subspan(first, std::min(kSortedRows, order.size() - first));
    std::ranges::stable_sort(window, std::greater<>(),
                             [&](Node node) { return graph.degree(node); });
  }
  for (Node place = 0; place < own_.size(); ++place) positions_[order[place] - own_.begin] = place;

  const std::vector<Node> ghosts = find_ghosts(graph);
  degrees_.reserve(order.size());
  columns_.reserve(graph.local_entries());
  for (const Node node : order) {
    degrees_.push_back(graph.degree(node));
    for (const Node other : graph.neighbours(node)) {
      columns_.push_back(own_.contains(other)
                             ? positions_[other - own_.begin]
                             : own_.size() +
                                   (std::ranges::lower_bound(ghosts, other) - ghosts.begin()));
    }
    std::sort(columns_.end() - degrees_.back(), columns_.end());
  }
  if (graph.comm().size() > 1) connect_ghosts(graph, ghosts);
  current_ = Block(rows() + ghosts.size());
  previous_ = Block(rows());
}

Recurrence::~Recurrence() {
  ghost_exchange_ = {};
  if (row_type_ != MPI_DATATYPE_NULL) check_mpi(MPI_Type_free(&row_type_));
}

std::vector<Node> Recurrence::find_ghosts(const Graph& graph) const {
  std::vector<bool> needed(graph.node_count());
  for (Node node = own_.begin; node < own_.end; ++node) {
    for (const Node other : graph.neighbours(node)) needed[other] = !own_.contains(other);
  }
  std::vector<Node> ghosts;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (needed[node]) ghosts.push_back(node);
  }
  return ghosts;
}

void Recurrence::connect_ghosts(const Graph& graph, std::span<const Node> ghosts) {
  const std::vector<Node> all_positions = graph.comm().concatenate(positions_);
  std::vector<PetscSFNode> homes(ghosts.size());
  int owner = 0;
  for (std::size_t g = 0; g < ghosts.size(); ++g) {
    while (graph.row_starts()[owner + 1] <= ghosts[g]) ++owner;
    homes[g] = {owner, all_positions[ghosts[g]]};
  }
  petsc::check(PetscSFCreate(graph.comm().handle(), ghost_exchange_.out()));
  petsc::check(PetscSFSetGraph(ghost_exchange_, own_.size(), static_cast<PetscInt>(homes.size()),
                               nullptr, PETSC_COPY_VALUES, homes.data(), PETSC_COPY_VALUES));
  petsc::check(PetscSFSetUp(ghost_exchange_));
  check_mpi(MPI_Type_contiguous(kBlockWidth, MPI_DOUBLE, &row_type_));
  check_mpi(MPI_Type_commit(&row_type_));
}

void Recurrence::start(std::span<const Node> sources, Interval spectrum) {
  spectrum_ = spectrum;
  at_start_ = true;
  current_.clear();
  previous_.clear();
  for (std::size_t column = 0; column < sources.size(); ++column) {
    if (!own_.contains(sources[column])) continue;
    current()[position(sources[column] - own_.begin) * kBlockWidth + column] = 1;
  }
}

void Recurrence::step() {
  if (row_type_ != MPI_DATATYPE_NULL) {
    double* ghosts = current() + rows() * kBlockWidth;
    petsc::check(PetscSFBcastBegin(ghost_exchange_, row_type_, current(), ghosts, MPI_REPLACE));
    petsc::check(PetscSFBcastEnd(ghost_exchange_, row_type_, current(), ghosts, MPI_REPLACE));
  }
  // u₁ = X u₀, and from then on uₖ₊₁ = 2 X uₖ - uₖ₋₁.
  const double scale = (std::exchange(at_start_, false) ? 1 : 2) / spectrum_.radius();
  kernels_.step({rows(), degrees_.data(), columns_.data()}, scale, -scale * spectrum_.centre(),
                current_.data(), previous_.data(), dots_.data());
  if (row_type_ == MPI_DATATYPE_NULL) {
    std::swap(current_, previous_);
  } else {
    // Ghosts often outnumber a rank's own rows, so only one block has room for them.
    std::swap_ranges(current(), current() + rows() * kBlockWidth, previous_.data());
  }
}

bool Recurrence::stayed_bounded(std::span<const double> dots) {
  return std::ranges::all_of(dots, [](double dot) { return dot < 1.5; });  // false for NaN
}

void retry_if_diverged(const std::function<bool(SpectralBounds)>& attempt) {
  if (attempt(SpectralBounds::kMeasured) || attempt(SpectralBounds::kCertain)) return;
  throw Error("the Chebyshev recurrence diverged; the matrix may not be symmetric");
}

}  // namespace qlp
