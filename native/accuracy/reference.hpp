#pragma once

#include "base/job.hpp"
#include "base/precision.hpp"
#include "pairs/quantities.hpp"

namespace fmm {

/// The planes of one input after those of the other, with a number for each source.
struct Strengths {
  ReadPlanes planes;
  Quantities quantities;
  int inputs;
};

/// The truth about a sum at a few targets, by some way that shares no approximation with what it judges.
/// Results have the planes of the sum's fields, with a number for each of `slots`.
class Reference {
 public:
  virtual ~Reference() = default;

  virtual Planes fields(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const = 0;
  /// How far the rounding of the terms can move each of those numbers.
  virtual Planes rounding(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const = 0;
  /// Whether the terms are so much worse than doubles that their rounding can matter in any sum.
  virtual bool isNoisy() const { return false; }
};

}  // namespace fmm
