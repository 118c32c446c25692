#include "common/dense_scores.h"

#include <array>
#include <cmath>
#include <functional>
#include <set>

namespace qlp::test {
namespace {

Dense by_entry(Node size, const std::function<double(Node, Node)>& entry) {
  Dense matrix(size);
  for (Node i = 0; i < size; ++i) {
    for (Node j = 0; j < size; ++j) matrix(i, j) = entry(i, j);
  }
  return matrix;
}

// The inner nodes of each path from x to y. A path of two steps has its one twice.
std::vector<std::array<Node, 2>> paths_between(const Dense& a, Node x, Node y, int steps) {
  std::vector<std::array<Node, 2>> paths;
  for (Node u = 0; u < a.size(); ++u) {
    for (Node v = 0; v < a.size() && a(x, u) == 1 && u != y; ++v) {
      const bool linked = steps == 2 ? u == v : a(u, v) == 1;
      if (linked && a(v, y) == 1 && v != x) paths.push_back({u, v});
    }
  }
  return paths;
}

double cannistraci_hebb(const Dense& a, Node x, Node y, int model, int steps) {
  const auto paths = paths_between(a, x, y, steps);
  std::set<Node> community;
  for (const auto [u, v] : paths) community.insert({u, v});
  const auto weight = [&](Node z) {
    double inside = 0;
    double outside = 0;
    for (Node other = 0; other < a.size(); ++other) {
      if (other != x && other != y) (community.contains(other) ? inside : outside) += a(z, other);
    }
    return (model == 2 ? 1 + inside : 1) / (1 + outside);
  };
  double sum = 0;
  for (const auto [u, v] : paths) sum += std::sqrt(weight(u) * weight(v));
  return sum;
}

}  // namespace

ScoreSettings score_settings(const EdgeList& graph, const std::vector<double>& times) {
  const double top = DenseWalk(graph).eigenvalues().back();
  ScoreSettings settings{.times = times, .lo_alpha = {0.3}, .katz_beta = {0.9 / top}};
  settings.largest_eigenvalue = top;
  if (times.size() > 1) {
    settings.lo_alpha = {0.003, 0.05, 2};
    settings.katz_beta = {0.01 / top, 0.9 / top};
  }
  return settings;
}

std::vector<Dense> dense_scores(const EdgeList& graph, const ScoreSettings& settings) {
  const DenseWalk walk(graph);
  const Dense a = Dense::adjacency(graph);
  const Dense a2 = a * a;
  std::vector<Dense> scores;
  const auto add = [&](const std::function<double(Node, Node)>& entry) {
    scores.push_back(by_entry(graph.nodes, entry));
  };
  const auto weights = [&](double (*of_degree)(double)) {
    return by_entry(graph.nodes, [&](Node i, Node j) {
      return i == j && a2(i, i) > 0 ? of_degree(a2(i, i)) : 0;
    });
  };

  for (const Parity parity : kParities) {
    for (const double t : settings.times) {
      const Dense amplitudes = parity == kEven ? walk.cos(t) : walk.sin(t);
      add([&](Node i, Node j) { return std::abs(amplitudes(i, j)); });
    }
  }
  const Dense by_log = weights([](double k) { return k > 1 ? 1 / std::log(k) : 0; });
  const Dense by_degree = weights([](double k) { return 1 / k; });
  const Dense by_root = weights([](double k) { return 1 / std::sqrt(k); });
  scores.insert(scores.end(),
                {a2, a2 * a, a * by_log * a, a * by_degree * a, a * by_root * a * by_root * a});
  add([&](Node i, Node j) { return a2(i, i) * a2(j, j); });
  for (const double alpha : settings.lo_alpha)
    scores.push_back(walk.apply([&](double x) { return alpha * x * x * x / (1 + alpha * x * x); }));
  for (const double beta : settings.katz_beta) scores.push_back(katz_series(graph, beta));
  add([&](Node i, Node j) {
    return a2(i, j) > 0 ? a2(i, j) / (a2(i, i) + a2(j, j) - a2(i, j)) : 0;
  });
  for (const int steps : {2, 3}) {
    for (const int model : {2, 3})
      add([&](Node i, Node j) { return cannistraci_hebb(a, i, j, model, steps); });
  }
  for (const double t : settings.times) {
    const Dense even = walk.cos(t);
    const Dense odd = walk.sin(t);
    const double noise = TieRule::for_amplitudes(t).noise();
    add([&](Node i, Node j) {
      const double amplitude = std::hypot(even(i, j), odd(i, j));
      return amplitude > noise ? amplitude * std::sqrt(a2(i, i) + a2(j, j)) : 0;
    });
  }
  return scores;
}

}  // namespace qlp::test
