// A few dozen probes do for the fields of random charges. Other fields have their error where those would miss it.
#pragma once

#include "plan/plan.hpp"

namespace fmm {

/// Of one input's result.
FieldShape shapeOf(const Plan& plan, const Summation& sum, const Readout& readout, Spread spread);

/// Adds the probes that such a field calls for.
void adaptSites(const Plan& plan, const Summation& sum, const Readout& readout, FieldShape shape, AuditSites& sites);

}  // namespace fmm
