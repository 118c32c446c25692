#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "walk/chebyshev/deflation/deflation.h"
#include "walk/chebyshev/series/series.h"

namespace qlp {

/// Copies a few elements of each uₖ, and sums the series for those alone, many terms at a time.
class RecordedEntries {
 public:
  explicit RecordedEntries(SeriesTable table) : table_(std::move(table)) {}

  /// Starts a new walk. Each of the `places` in the block stands for `width` adjacent elements: 1,
  /// or `ProbeBlock::kSignSets`. Up to `stretch` terms may be recorded before they are summed.
  void start(std::vector<std::size_t> places, std::size_t width, std::size_t stretch);
  /// Adds the exact terms of the deflated eigenpairs, given their amounts in u₀.
  void add_eigenpairs(const Deflation& deflation, std::span<const double> at_start);

  void record(const double* block);
  /// Corrects the latest terms for the `Regrowth` of a panel's eigenvectors. `amounts` holds their
  /// growing and their fading part, and `weights` the factors as [term][part][eigenpair]. The width
  /// must be 1.
  void take_away(std::size_t panel, std::array<const double*, 2> amounts,
                 std::span<const double> weights);
  void sum_recorded();

  /// Adds what a checkpoint must save. All recorded terms must have been summed by then.
  void add_state(Checkpoint::State& state) {
    amplitudes_.resize(length_ * table_.outputs());
    state.push_back(state_part(amplitudes_.data(), amplitudes_.size()));
    state.push_back(state_part(&terms_summed_));
  }

  /// As [element][output].
  std::vector<double>& amplitudes() { return amplitudes_; }

 private:
  double* next_term() { return recorded_.data() + terms_recorded_++ * length_; }

  SeriesTable table_;
  std::vector<std::size_t> places_;
  std::size_t width_ = 1;
  std::size_t length_ = 0;
  std::size_t stretch_ = 0;
  // For `take_away`: the eigenvectors as [eigenpair][place], and scratch space.
  std::vector<double> elements_;
  std::vector<double> multiples_;
  std::vector<double> recorded_;  // [term][element]
  std::size_t terms_recorded_ = 0;
  std::size_t terms_summed_ = 0;
  std::vector<double> amplitudes_;
};

}  // namespace qlp
