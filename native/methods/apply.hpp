#pragma once

#include <span>

#include "methods/plan.hpp"

namespace fmm {

/// Sums each input into its output. Inputs that stand together share the work on the near field's distances.
void apply(Job& job, const Plan& plan, std::span<const Input> inputs, std::span<Output> outputs, Stopwatch& watch);

}  // namespace fmm
