// An audit cannot see the error of a radial table, since its direct sums read the same table. This check does.
#pragma once

#include "kernels/radial_function.hpp"
#include "plan/plan.hpp"

namespace fmm {

/// Adds up the pieces' errors over a sample of the real pairs. Throws Failure::accuracy if they spoil a field.
void requireAccurateTable(Job& job, const RadialFunction& function, const Setting& setting,
                          const Normalisation& normalise);

}  // namespace fmm
