// A few dozen probes do for the fields of random charges. Other fields have their error where those would miss it.
#pragma once

#include "plan/plan.hpp"

namespace fmm {

struct FieldShape {
  /// Whether a few targets may have far more field than the others, and whether concentrated charges have given them
  /// so.
  bool mayBeLoud, local;
  /// As in Plan::cancellation().
  double cancellation;
  /// Whether a handful of sources make the field.
  bool hasFewSources;

  /// Random charges seldom get there.
  bool cancels() const { return cancellation > 4; }
};

/// Of one input's result.
FieldShape shapeOf(const Plan& plan, const Summation& sum, const Readout& readout, Spread spread);

/// Adds the probes that such a field calls for.
void adaptSites(const Plan& plan, const Summation& sum, const Readout& readout, FieldShape shape, AuditSites& sites);

}  // namespace fmm
