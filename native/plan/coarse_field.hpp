// A kernel that tends to Laplace's can leave the coarse levels of its tree to harmonic expansions, which cost less.
#pragma once

#include "plan/plan.hpp"

namespace fmm {

/// The far field of the V, W and X lists down to some level.
class CoarseField {
 public:
  virtual ~CoarseField() = default;

  /// The last level that it serves.
  virtual int depth() const = 0;
  /// Whether it stands for all pairs between these boxes, which are at least so far apart.
  virtual bool covers(BoxIndex source, BoxIndex target, double distance) const = 0;
  /// It is one stage of progress for each input.
  virtual void add(const Summation& sum, bool needsDoubles) const = 0;
  /// Adds its order and its translations.
  virtual void describe(Report& report) const = 0;
};

/// Gives null if no level is coarse enough for the aim of that effort.
using CoarseFieldMaker = std::unique_ptr<CoarseField> (*)(Job& job, const Plan& plan, const Effort& effort);

}  // namespace fmm
