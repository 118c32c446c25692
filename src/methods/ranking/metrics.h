#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace qlp {

/// Pairs that share a score: the held-out edges, and the other candidate pairs.
struct TieGroup {
  std::int64_t held_out = 0;
  std::int64_t others = 0;

  std::int64_t size() const { return held_out + others; }
  bool operator==(const TieGroup&) const = default;
};

/// The first three are as scikit-learn defines them. All are NaN without held-out edges, and
/// `auc_roc` also without other pairs.
struct Metrics {
  double auc_roc = 0;
  double average_precision = 0;
  double ndcg = 0;
  /// The share of held-out edges among the top L pairs, L being the number of held-out edges, as
  /// its mean over all orders of tied pairs.
  double r_precision = 0;
};

struct MetricField {
  const char* name;
  const char* description;
  double Metrics::*value;
};

inline constexpr std::array kMetricFields{
    MetricField{"auc_roc", "area under the ROC curve", &Metrics::auc_roc},
    MetricField{"average_precision", "average precision", &Metrics::average_precision},
    MetricField{"ndcg", "normalised discounted cumulative gain", &Metrics::ndcg},
    MetricField{"r_precision", "precision among as many top pairs as there are held-out edges",
                &Metrics::r_precision},
};

/// `groups` go from the highest score down. Neighbours without held-out edges may be joined into
/// one, since the order within them changes no metric.
Metrics ranking_metrics(std::span<const TieGroup> groups);

/// The sum of 1 / log₂(1 + rank) over the `count` ranks that follow the first `above`.
double discount_sum(std::int64_t above, std::int64_t count);

}  // namespace qlp
