#include "walk/chebyshev/recurrence.h"

#include <algorithm>
#include <utility>

#include "graph/node_orders.h"
#include "support/error.h"

namespace qlp {
namespace {

std::vector<Node> find_ghosts(const Graph& graph) {
  if (graph.comm().size() == 1) return {};
  const NodeRange own = graph.rows();
  std::vector<bool> needed(graph.node_count());
  for (Node node = own.begin; node < own.end; ++node) {
    for (const Node other : graph.neighbours(node)) needed[other] = !own.contains(other);
  }
  std::vector<Node> ghosts;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (needed[node]) ghosts.push_back(node);
  }
  return ghosts;
}

RowLayout lay_out(const Graph& graph, Recurrence::Rows rows, std::span<const Node> ghosts) {
  if (rows == Recurrence::Rows::kReached) return RowLayout(graph);
  if (rows == Recurrence::Rows::kAll || graph.comm().size() > 1)
    return {graph, graph.rows().values(), ghosts};
  std::vector<Node> order;
  for (const std::vector<Node>& component : clustered_components(graph))
    order.insert(order.end(), component.begin(), component.end());
  return {graph, std::move(order), {}};
}

}  // namespace

Recurrence::Recurrence(const Graph& graph, Rows rows)
    : Recurrence(graph, rows, find_ghosts(graph)) {}

Recurrence::Recurrence(const Graph& graph, Rows rows, const std::vector<Node>& ghosts)
    : graph_(graph), only_reached_(rows == Rows::kReached), layout_(lay_out(graph, rows, ghosts)) {
  graph.comm().agree([&] { kernels_ = chosen_kernels(); });
  if (graph.comm().size() > 1) connect_ghosts(ghosts);
  current_ = Block(most_rows() + ghosts.size());
  previous_ = Block(most_rows());
}

Recurrence::~Recurrence() {
  ghost_exchange_ = {};
  if (row_type_ != MPI_DATATYPE_NULL) check_mpi(MPI_Type_free(&row_type_));
}

void Recurrence::connect_ghosts(std::span<const Node> ghosts) {
  const std::vector<Node> all_positions = graph_.comm().concatenate(layout_.positions());
  std::vector<PetscSFNode> homes(ghosts.size());
  int owner = 0;
  for (std::size_t g = 0; g < ghosts.size(); ++g) {
    while (graph_.row_starts()[owner + 1] <= ghosts[g]) ++owner;
    homes[g] = {owner, all_positions[ghosts[g]]};
  }
  petsc::check(PetscSFCreate(graph_.comm().handle(), ghost_exchange_.out()));
  petsc::check(PetscSFSetGraph(ghost_exchange_, graph_.rows().size(),
                               static_cast<PetscInt>(homes.size()), nullptr, PETSC_COPY_VALUES,
                               homes.data(), PETSC_COPY_VALUES));
  petsc::check(PetscSFSetUp(ghost_exchange_));
  check_mpi(MPI_Type_contiguous(kBlockWidth, MPI_DOUBLE, &row_type_));
  check_mpi(MPI_Type_commit(&row_type_));
}

void Recurrence::start(std::span<const Node> sources, Interval spectrum, std::size_t steps) {
  if (only_reached_) layout_.surround(graph_, sources, steps);
  spectrum_ = spectrum;
  steps_taken_ = 0;
  current_.clear(rows());
  previous_.clear(rows());
  const NodeRange own = graph_.rows();
  for (std::size_t column = 0; column < sources.size(); ++column) {
    if (!own.contains(sources[column])) continue;
    current()[position(sources[column] - own.begin) * kBlockWidth + column] = 1;
  }
}

void Recurrence::step() {
  // u₁ = X u₀, and from then on uₖ₊₁ = 2 X uₖ - uₖ₋₁.
  const double scale = (steps_taken_ == 0 ? 1 : 2) / spectrum_.radius();
  step(scale, -scale * spectrum_.centre());
}

void Recurrence::step(double scale, double shift) {
  if (row_type_ != MPI_DATATYPE_NULL) {
    double* ghosts = current() + rows() * kBlockWidth;
    petsc::check(PetscSFBcastBegin(ghost_exchange_, row_type_, current(), ghosts, MPI_REPLACE));
    petsc::check(PetscSFBcastEnd(ghost_exchange_, row_type_, current(), ghosts, MPI_REPLACE));
  }
  kernels_.step(layout_.reached_after(++steps_taken_), scale, shift, current_.data(),
                previous_.data(), dots_.data());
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
