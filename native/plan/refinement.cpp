#include "plan/refinement.hpp"

#include "accuracy/audit.hpp"
#include "base/error.hpp"
#include "plan/decisions.hpp"

namespace fmm {
namespace {

/// In units of the rounding of the terms. A sum is aimed at the first, and has got there if it is within the second.
/// A term passes through hundreds of operations, so a method that can do no better is allowed the third.
/// All three are by judgement: lower ones would repeat sums that cannot improve.
constexpr double roundingAimedAt = 2, roundingReached = 16, roundingTolerated = 512;

class Refinement {
 public:
  Refinement(const Plan& plan, const Summation& sum, const Readout& readout, FieldShape shape, const Effort& effort,
             Report& report)
      : plan_(plan),
        sum_(sum),
        readout_(readout),
        shape_(shape),
        allowed_(allowedError(plan.options(), shape)),
        effort_(effort),
        report_(report),
        // One freak probe can fail a sound result, and a second opinion costs less than a second sum.
        check_(plan.secondOpinion(sum, shape.local)) {}

  void run() {
    // Even more probes could miss the few targets at which the field of a few sources is wrong.
    const bool direct = report_.method == Method::direct ||
                        ((shape_.local || shape_.hasFewSources()) && plan_.prefersDirect(sum_, effort_.aim));
    if (!direct && (shape_.local || plan_.probesAnywhere())) adaptSites(plan_, sum_, readout_, shape_, check_.sites);
    truth_ = check_.reference->fields(sum_.job, sum_.strengths(), check_.sites.probes);
    const double error = std::max({audit().error(), plan_.foreseenError(shape_, effort_.aim), shape_.noise});
    report_.error = error;
    // What is not finite is refused, by name, when it is written out.
    if (!direct && (error <= allowed_ || std::isinf(error))) return;

    rounding_ = check_.reference->rounding(sum_.job, sum_.strengths(), check_.sites.probes);
    if (direct || !tryHarder()) repeat([&] { return plan_.addDirectly(sum_); });
    report_.error = std::max(audit().error(), relativeRounding());
    report_.aim = effort_.aim;
  }

 private:
  Audit audit() const { return {check_.sites, readout_, sum_.arrays.fields, truth_->view()}; }
  double relativeRounding() const {
    return fmm::relativeRounding(readout_, sum_.arrays.fields, check_.sites.probes, rounding_->view());
  }

  /// By what factor the error is too large, if so many times the rounding is excused.
  double excess(double times) const {
    const double foreseen = plan_.foreseenError(shape_, effort_.aim);
    return std::max(audit().error(rounding_->view(), times / allowed_) / allowed_,
                    foreseen / std::max(allowed_, times * relativeRounding()));
  }

  /// Whether the method itself has got there. Rounding is an excuse only once more effort has been tried.
  bool tryHarder() {
    for (double before = infinity;;) {
      const double now = excess(roundingAimedAt);

      const bool stalled = now > before / 2;
      const std::optional<Effort> harder = nextEffort(plan_, effort_, now, stalled, sum_.quantities.dipoles);
      if ((!harder || stalled) && excess(roundingTolerated) <= 1) return true;
      if (!harder || plan_.prefersDirect(sum_, harder->aim)) return false;

      try {
        repeat([&] { return plan_.add(sum_, *harder); });
      } catch (const Error& error) {
        // A direct sum needs next to no memory.
        if (error.failure != Failure::memoryLimit) throw;
        return false;
      }
      effort_ = *harder;
      // A faint field is not noise, however much noise the kernel has elsewhere.
      if (report_.isAtNoise) return !shape_.local;
      shape_.cancellation = plan_.cancellation(sum_, readout_, shape_.spread);
      if (excess(roundingReached) <= 1) return true;
      before = now;
    }
  }

  void repeat(const std::function<Report()>& add) {
    sum_.watch.lap(Phase::check);
    sum_.job.progress().expectStages(plan_.stagesFor(sum_.arrays.inputs));
    clearFields(sum_, plan_.points());
    report_ = add();
  }

  const Plan& plan_;
  const Summation& sum_;
  const Readout& readout_;
  FieldShape shape_;
  double allowed_;
  Effort effort_;
  Report& report_;
  Check check_;
  std::optional<Planes> truth_, rounding_;
};

}  // namespace

void clearFields(const Summation& sum, const Points& points) {
  sum.job.forEachBlock(points.targets().slots(), pointsPerTask, [&](Range block) {
    for (int plane = 0; plane < sum.arrays.inputs * sum.quantities.fields(); ++plane)
      std::fill_n(sum.arrays.fields[plane] + block.begin, block.size(), 0.0);
  });
  sum.watch.lap(Phase::permute);
}

void refineIfNeeded(const Plan& plan, const Summation& sum, const Readout& readout, const Effort& effort,
                    FieldShape shape, Report& report) {
  report.error = std::max(report.error, plan.foreseenError(shape, effort.aim));
  if (!isDoubtful(plan, shape, report.error) || !plan.canRefine(sum)) return;
  const Report first = report;
  try {
    Refinement(plan, sum, readout, shape, effort, report).run();
  } catch (const Error& error) {
    // The caller's function has failed at a pair that the plan did without.
    if (error.failure != Failure::kernel) throw;
    clearFields(sum, plan.points());
    plan.add(sum, effort);
    report = first;
  }
}

}  // namespace fmm
