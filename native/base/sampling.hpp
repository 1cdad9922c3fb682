#pragma once

#include <cstddef>
#include <cstdint>

namespace fmm {

/// One index from each of `strata` equal parts of 0..count. Where it lies in its part is fixed, so that results repeat,
/// but irregular, so that no pattern in the caller's order can hide from a sample.
inline size_t sampleIndex(size_t stratum, size_t strata, size_t count, uint64_t salt = 0) {
  uint64_t hash = (stratum + 1 + (salt << 32)) * 0x9e3779b97f4a7c15;
  hash = (hash ^ hash >> 31) * 0xbf58476d1ce4e5b9;
  const size_t first = stratum * count / strata, last = (stratum + 1) * count / strata;
  return last > first ? first + (hash >> 24) % (last - first) : first;
}

}  // namespace fmm
