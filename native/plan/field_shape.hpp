// A few dozen probes do for the fields of random charges. Other fields have their error where those would miss it.
#pragma once

#include "plan/plan.hpp"

namespace fmm {

struct FieldShape {
  Spread spread{0, 0};
  /// As in Plan::cancellation().
  double cancellation = 0;
  /// Whether a few targets may have far more field than the others, and whether the field dies out around its charges.
  bool mayBeLoud = false, local = false;
  /// The error that noise in the kernel may cause. It can lie in a few pairs, and so no probe can rule it out.
  double noise = 0;

  bool hasFewSources() const { return spread.isConcentrated() && spread.effectiveSources < 16; }
  /// Random charges seldom get there.
  bool cancels() const { return cancellation > 4; }
  bool cancelsByFar() const { return cancellation > 30; }
};

/// Of one input's result.
FieldShape shapeOf(const Plan& plan, const Summation& sum, const Readout& readout, Spread spread);

/// Adds the probes that such a field calls for.
void adaptSites(const Plan& plan, const Summation& sum, const Readout& readout, FieldShape shape, AuditSites& sites);

}  // namespace fmm
