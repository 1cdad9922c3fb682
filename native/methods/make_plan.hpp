#pragma once

#include "plan/plan.hpp"

namespace fmm {

/// The plan of the method that the options name or imply.
std::shared_ptr<const Plan> makePlan(Job& job, const Setting& setting, Stopwatch& watch);

}  // namespace fmm
