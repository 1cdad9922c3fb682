// The one judge of accuracy. It compares a result with a reference at a few probes, and estimates the relative error
// of the worst sample of 100 targets. Every sum is audited so, and so is a kernel's table or its compression.
#pragma once

#include "accuracy/sites.hpp"

namespace fmm {

class Audit {
 public:
  /// `result` has a number for each target, and `truth` one for each probe. The audit reads both when asked.
  Audit(const AuditSites& sites, Readout readout, ReadPlanes result, ReadPlanes truth)
      : sites_(sites), readout_(std::move(readout)), result_(result), truth_(truth) {}

  /// That of the worst field. It is infinite if the result or the truth is not finite.
  double error() const { return error({}, 0); }

  /// The same, where no probe's field counts as smaller than `share` times its number in `floors`.
  double error(ReadPlanes floors, double share) const;

 private:
  double errorOf(std::span<const Reading> readings, ReadPlanes floors, double share) const;

  const AuditSites& sites_;
  Readout readout_;
  ReadPlanes result_, truth_;
};

/// The relative error of each field over just these probes, with no allowance for other targets.
ByField<double> relativeErrors(const Readout& readout, ReadPlanes result, std::span<const uint32_t> probes,
                               ReadPlanes truth);

/// The relative error that `rounding` at the probes means for the worst field.
double relativeRounding(const Readout& readout, ReadPlanes result, std::span<const uint32_t> probes,
                        ReadPlanes rounding);

}  // namespace fmm
