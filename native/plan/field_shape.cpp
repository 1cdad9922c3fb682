#include "plan/field_shape.hpp"

namespace fmm {

FieldShape shapeOf(const Plan& plan, const Summation& sum, const Readout& readout, Spread spread) {
  // Among the sources themselves, the loudest targets of spread charges owe their field to close pairs, which are
  // exact.
  return {!plan.points().targetsAreSources() || spread.isConcentrated(),
          spread.isConcentrated() && plan.auditSites().isLocal(readout, sum.arrays.fields),
          plan.cancellation(sum, readout, spread), spread.isConcentrated() && spread.effectiveSources < 16};
}

void adaptSites(const Plan& plan, const Summation& sum, const Readout& readout, FieldShape shape, AuditSites& sites) {
  const PointSet& targets = plan.points().targets();
  if (shape.local) sites.sampleFaintTargets(targets);
  if (shape.mayBeLoud) sites.addLoudest(sum.job, readout, sum.arrays.fields);
  if (shape.cancels()) sites.addOutposts(plan.tree(), targets, sites.typicalProbes + sites.exposedProbes);
  sites.dropRepeats();
}

}  // namespace fmm
