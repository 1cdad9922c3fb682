#include "plan/refinement.hpp"

#include "accuracy/audit.hpp"
#include "base/error.hpp"

namespace fmm {
namespace {

/// In units of the rounding of the terms. A sum is aimed at the first, and has got there if it is within the second.
/// A term passes through hundreds of operations, so a method that can do no better is allowed the third.
constexpr double roundingAimedAt = 2, roundingReached = 16, roundingTolerated = 512;
/// A new aim is this much lower than the probes call for, so that one more sum is nearly always enough.
constexpr double margin = 6;

/// What an audit may find. Where terms cancel by far, the error gathers at fewer targets than the audit's weights allow
/// for. And it cannot resolve the last digits, since its own sums are rounded too.
double allowedError(const Options& options, FieldShape shape) {
  return std::max(options.tolerance / (shape.cancelsByFar() && !shape.local ? 3 : 1), 2e-14);
}

/// A few fixed probes can all miss the error. But the plan's own audit has measured it for random signs, with a margin
/// of two. The errors of charges that cancel add up less at random, and those of a few do not average out at all.
double foreseenError(const Plan& plan, FieldShape shape, double aim) {
  if (plan.probesAnywhere()) return 0;
  const double caution = shape.hasFewSources() ? 3 : shape.cancels() ? 1.5 : 0.5;
  return plan.report().error * aim / plan.options().tolerance * shape.cancellation * caution;
}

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
    const double error = std::max({audit().error(), foreseenError(plan_, shape_, effort_.aim), shape_.noise});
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
    const double foreseen = foreseenError(plan_, shape_, effort_.aim);
    return std::max(audit().error(rounding_->view(), times / allowed_) / allowed_,
                    foreseen / std::max(allowed_, times * relativeRounding()));
  }

  /// Whether the method itself has got there. Rounding is an excuse only once more effort has been tried.
  bool tryHarder() {
    for (double before = std::numeric_limits<double>::infinity();;) {
      const double now = excess(roundingAimedAt);
      // If the last step has hardly helped, a small one would not either.
      const bool stalled = now > before / 2;
      const double aim = effort_.aim / (margin * std::max(now, stalled ? 250.0 : 1.0));
      const std::optional<Effort> harder = plan_.harderThan(effort_, aim, sum_.quantities.dipoles);
      if ((!harder || stalled) && excess(roundingTolerated) <= 1) return true;
      if (!harder || plan_.prefersDirect(sum_, harder->aim)) return false;
      const Effort next{harder->aim, harder->order, harder->precision, effort_.sizes, true};
      try {
        repeat([&] { return plan_.add(sum_, next); });
      } catch (const Error& error) {
        // A direct sum needs next to no memory.
        if (error.failure != Failure::memoryLimit) throw;
        return false;
      }
      effort_ = next;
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
  report.error = std::max(report.error, foreseenError(plan, shape, effort.aim));
  // Where terms cancel, no margin of the first effort backs up the estimate, and that of few probes is shaky.
  const auto probes = static_cast<double>(plan.auditSites().probes.size());
  const double shakiness = shape.cancels() && plan.probesAnywhere() ? std::max(1.0, std::sqrt(48 / probes)) : 1;
  const bool doubtful =
      shakiness * report.error > allowedError(plan.options(), shape) || (shape.local && !plan.probesAnywhere());
  if (!doubtful || !plan.canRefine(sum)) return;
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
