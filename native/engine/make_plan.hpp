#pragma once

#include "methods/harmonic/tuning.hpp"
#include "methods/skeleton/tuning.hpp"
#include "plan/plan.hpp"

namespace fmm {

/// Each family of methods reads its own.
struct Tunings {
  HarmonicTuning harmonic;
  SkeletonTuning skeleton;
};

/// Whether the plan stores the kernel's matrix, compressed or whole.
inline bool storesEntries(const Options& options) {
  return !options.kernel.form->hasP2P() || options.method == Method::skeleton;
}

/// The plan of the method that the options name or imply.
std::shared_ptr<const Plan> makePlan(Job& job, const Setting& setting, const Tunings& tunings, Stopwatch& watch);

}  // namespace fmm
