#pragma once

#include <cstddef>
#include <cstdint>

namespace fmm {

/// Looks like a random number in (0, 1), but is the same on every run, so that results repeat.
inline double fixedUniform(uint64_t index, uint64_t salt) {
  uint64_t hash = (index + 1 + (salt << 32)) * 0x9e3779b97f4a7c15;
  hash = (hash ^ hash >> 31) * 0xbf58476d1ce4e5b9;
  return (static_cast<double>(hash >> 12) + 0.5) * 0x1p-52;
}

/// One index from each of `strata` equal parts of 0..count. Where it lies in its part is irregular, so that no pattern
/// in the caller's order can hide from a sample.
inline size_t sampleIndex(size_t stratum, size_t strata, size_t count, uint64_t salt = 0) {
  const size_t first = stratum * count / strata, last = (stratum + 1) * count / strata;
  return first + static_cast<size_t>(fixedUniform(stratum, salt) * static_cast<double>(last - first));
}

}  // namespace fmm
