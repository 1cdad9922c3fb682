#pragma once

#include "plan/plan.hpp"

namespace fmm::addon {

/// Answers a request whose setup has a `logBandwidth`, as src/addon-types.ts describes it.
void computeLogSum(Job& job, const Cloud& sources, const Cloud& targets, std::span<const double> bandwidth,
                   double tolerance, const Input& input, Output& output, Stopwatch& watch);

}  // namespace fmm::addon
