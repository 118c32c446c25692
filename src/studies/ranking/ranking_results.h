#pragma once

#include <span>
#include <string>
#include <vector>

#include "methods/ranking/metrics.h"
#include "plan/study.h"

/// The group `ranking` in results.h5, and the table that sums it up.
namespace qlp {

/// Both lists start with even at each time and then odd; `test` goes on with the classical scores.
struct FoldMetrics {
  std::vector<Metrics> test;
  std::vector<Metrics> inner;
};

void write_ranking(const h5::Group& network, const std::vector<double>& times,
                   std::span<const FoldMetrics> folds);

std::string ranking_caption();
std::vector<std::string> ranking_header();
/// None where the network has no ranking.
TableRows ranking_rows(const std::string& name, const h5::Group& network);

}  // namespace qlp
