#include "graph/radix_sort.h"

#include <bit>
#include <numeric>

namespace qlp {

void radix_sort(std::vector<Edge>& edges, std::vector<Edge>& scratch, Node Edge::*end,
                std::uint32_t bound) {
  // The places being written, one for each value of a digit, must stay in cache.
  constexpr int kWidestDigit = 11;
  const int bits = std::bit_width(bound | 1);
  const int passes = (bits + kWidestDigit - 1) / kWidestDigit;
  const int digit_bits = (bits + passes - 1) / passes;
  scratch.resize(edges.size());
  for (int shift = 0; shift < bits; shift += digit_bits) {
    const auto digit = [=](Edge edge) { return edge.*end >> shift & ((1 << digit_bits) - 1); };
    std::vector<std::size_t> places(1 << digit_bits);
    for (const Edge edge : edges) ++places[digit(edge)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t{0});
    for (const Edge edge : edges) scratch[places[digit(edge)]++] = edge;
    edges.swap(scratch);
  }
}

}  // namespace qlp
