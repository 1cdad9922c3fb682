#include "plan/field_shape.hpp"

namespace fmm {

FieldShape shapeOf(const Plan& plan, const Summation& sum, const Readout& readout, Spread spread) {
  FieldShape shape{spread, plan.cancellation(sum, readout, spread)};
  // The steep field of spread charges owes its peaks to close pairs, which are exact. Unless all of it is faint.
  shape.local =
      (spread.isConcentrated() || shape.cancelsByFar()) && plan.auditSites().isLocal(readout, sum.arrays.fields);
  shape.mayBeLoud = !plan.points().targetsAreSources() || spread.isConcentrated() || shape.local;
  return shape;
}

void adaptSites(const Plan& plan, const Summation& sum, const Readout& readout, FieldShape shape, AuditSites& sites) {
  const PointSet& targets = plan.points().targets();
  if (shape.local) sites.sampleFaintTargets(targets);
  if (shape.mayBeLoud) sites.addLoudest(sum.job, readout, sum.arrays.fields);
  if (shape.cancels()) sites.addOutposts(plan.tree(), targets, sites.typicalProbes + sites.exposedProbes);
  sites.dropRepeats();
}

}  // namespace fmm
