#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace qlp {

/// The whole numbers from `begin` up to, not including, `end`.
struct Range {
  std::int32_t begin = 0;
  std::int32_t end = 0;

  std::int32_t size() const { return end - begin; }
  bool contains(std::int32_t value) const { return begin <= value && value < end; }
  std::vector<std::int32_t> values() const {
    std::vector<std::int32_t> all(size());
    std::iota(all.begin(), all.end(), begin);
    return all;
  }
};

}  // namespace qlp
