#pragma once

#include "plan/coarse_field.hpp"

namespace fmm {

/// A CoarseFieldMaker, for a kernel whose description has nearsRecipeFrom().
std::unique_ptr<CoarseField> makeHarmonicTop(Job& job, const Plan& plan, const Effort& effort);

}  // namespace fmm
