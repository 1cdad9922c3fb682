#include "plan/audited_plan.hpp"

#include <sstream>

#include "base/error.hpp"
#include "kernels/radial_table.hpp"
#include "plan/table_check.hpp"

namespace fmm {
namespace {

/// Aiming lower would not help: rounding is all that is left.
constexpr double lowestAim = 1e-16;

/// A distance is known only to its last bit, and so is the phase of a wave.
void requireKnownPhase(double phase, double tolerance) {
  if (phase * 0x1p-53 <= std::max(tolerance, 1e-13)) return;
  std::ostringstream message;
  message << "The tolerance " << tolerance << " cannot be met: the points are " << phase / (2 * std::numbers::pi)
          << " wavelengths across, and rounding alone spoils the phase. Lower kernel.wavenumber.";
  throw Error(Failure::accuracy, message.str());
}

}  // namespace

AuditedPlan::AuditedPlan(Job& job, const Setting& setting)
    : Plan(job, setting), potential_{options_.kernel.potential, options_.kernel.parameter, normalise_.exponent} {
  const Counts counts = setting.counts();
  const double farthest = counts.sources > 0 && counts.targets > 0 ? diameter() : 0;
  if (potential_.potential == Potential::helmholtz)
    requireKnownPhase(std::abs(std::ldexp(potential_.parameter * farthest, normalise_.exponent)), options_.tolerance);
  if (potential_.potential == Potential::tabulated) {
    // Boxes reach beyond their points, and the kernel is sampled throughout them. Round bounds give similar sets of
    // points the same table, and so the same operators.
    const double nearest = std::min(std::max(resolution_, closestPair), farthest / 2);
    const Sampling sampling{std::exp2(16 * std::floor(std::log2(nearest) / 16)), std::ceil(3 * farthest),
                            normalise_.exponent, aimOf(options_), options_.wanted[1]};
    potential_.table = std::make_shared<RadialTable>(job, *setting.script, sampling);
    requireAccurateTable(job, potential_.table->function, setting, normalise_);
  }
}

double AuditedPlan::diameter() const {
  Norm diagonal;
  for (int axis = 0; axis < options_.dim; ++axis)
    diagonal.add(normalise_(bounds_.high[axis], axis) - normalise_(bounds_.low[axis], axis));
  return diagonal.value();
}

void AuditedPlan::chooseAuditSites(size_t probes) {
  if (options_.order == 0) auditSites_.emplace(tree(), points().targets(), probes);
}

Effort AuditedPlan::effort(double aim, bool dipoles) const {
  return {aim, 0, resolution_ < shortestCheapDistance ? Precision::full : precisionFor(options_, aim, dipoles)};
}

std::optional<Effort> AuditedPlan::harderThan(Effort failed, double aim, bool dipoles) const {
  if (failed.aim <= lowestAim) return std::nullopt;
  return effort(std::max(aim, lowestAim), dipoles);
}

}  // namespace fmm
