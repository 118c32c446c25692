#include "methods/ranking/tally.h"

#include "support/error.h"

namespace qlp {
namespace {

// The rounded magnitudes of the scores that have this sign.
std::vector<double> magnitudes_with_sign(double sign, TieRule rule,
                                         std::span<const double> scores) {
  std::vector<double> magnitudes;
  for (const double score : scores) {
    if (sign * score > 0) magnitudes.push_back(rule(sign * score));
  }
  return magnitudes;
}

}  // namespace

Tally::Tally(TieRule rule, std::span<const double> held_out)
    : rule_(rule),
      positive_(magnitudes_with_sign(1, rule, held_out)),
      negative_(magnitudes_with_sign(-1, rule, held_out)),
      counts_(positive_.slots() + negative_.slots()) {}

void Tally::add(std::span<const SparseColumns::Entry> others) {
  for (const SparseColumns::Entry& entry : others) {
    const double magnitude = rule_(std::abs(entry.value));
    if (entry.value > 0) [[likely]] {
      ++counts_[positive_.slot_of(magnitude)];
    } else {
      ++counts_[positive_.slots() + negative_.slot_of(magnitude)];
    }
  }
}

std::vector<TieGroup> Tally::groups(TieGroup all) const {
  std::vector<TieGroup> groups;
  for (std::size_t slot = positive_.slots(); slot-- > 0;)
    groups.push_back({positive_.size_of(slot), counts_[slot]});
  groups.emplace_back();
  for (std::size_t slot = 0; slot < negative_.slots(); ++slot)
    groups.push_back({negative_.size_of(slot), counts_[positive_.slots() + slot]});

  TieGroup at_zero = all;
  for (const TieGroup& group : groups) {
    at_zero.held_out -= group.held_out;
    at_zero.others -= group.others;
  }
  if (at_zero.held_out < 0 || at_zero.others < 0)
    throw Error("a ranking counts more pairs than there are");
  groups[positive_.slots()] = at_zero;
  return groups;
}

}  // namespace qlp
