#pragma once

#include "fit/fit.hpp"

namespace fmm::fit {

/// Throws Failure::accuracy for a fit whose best relative residual is too large, with the likely cause and its remedy.
[[noreturn]] void refuseUnconverged(const System& system, const Problem& problem, ReadNumbers values, double residual);

}  // namespace fmm::fit
