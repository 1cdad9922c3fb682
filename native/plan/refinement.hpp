// What happens to a result that fails its audit. The effort is chosen before the field is known, and some charges need
// more: a strong one at a box's corner, or a set whose terms nearly cancel.
#pragma once

#include "plan/field_shape.hpp"

namespace fmm {

void clearFields(const Summation& sum, const Points& points);

/// Sums one input again, as often as it takes to reach the tolerance or the rounding of its terms. `report` is that of
/// the sum so far, with the error of its audit, and becomes that of the last.
void refineIfNeeded(const Plan& plan, const Summation& sum, const Readout& readout, const Effort& effort,
                    FieldShape shape, Report& report);

}  // namespace fmm
