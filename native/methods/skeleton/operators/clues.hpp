// What an attempt to compress a kernel as a smooth one learns in passing about its roughness.
#pragma once

#include "methods/skeleton/operators/sampled_blocks.hpp"

namespace fmm {

struct Clues {
  explicit Clues(Job& job)
      : suspects(job.budget()), landmarks{Array<uint32_t>(job.budget()), Array<uint32_t>(job.budget())} {}

  /// Entries that a skeleton, tried on fresh proxies, missed by far.
  Array<Entry> suspects;
  /// The skeletons of the largest boxes. Every point was a candidate for them, so one that behaves unlike its
  /// neighbours is among them, however thin a sliver it lies in.
  BlockSlots landmarks;
  /// The rank of the deepest boxes that compressed well, or 0. Roughness reaches few of these.
  size_t rank = 0;
};

/// Ends such an attempt early, when the ranks show that it cannot succeed.
struct Incompressible : std::exception {};

}  // namespace fmm
