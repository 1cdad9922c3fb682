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
  return std::max(options.tolerance / (shape.cancellation > 30 && !shape.local ? 3 : 1), 2e-14);
}

/// A few fixed probes can all miss the error. But the plan's own audit has measured it for random signs, with a margin
/// of two. The errors of charges that cancel add up less at random, and those of a few do not average out at all.
double foreseenError(const Plan& plan, FieldShape shape) {
  return plan.report().error * shape.cancellation * (shape.hasFewSources ? 3 : shape.cancels() ? 1.5 : 0.5);
}

class Refinement {
 public:
  Refinement(const Plan& plan, const Summation& sum, const Readout& readout, FieldShape shape, Report& report)
      : plan_(plan),
        sum_(sum),
        readout_(readout),
        shape_(shape),
        allowed_(allowedError(plan.options(), shape)),
        report_(report) {}

  /// The error is at least `foreseen`, whatever the probes say.
  void run(Effort effort, double foreseen) {
    // One freak probe can fail a sound result, and a second opinion costs less than a second sum.
    Check check = plan_.secondOpinion(sum_, shape_.local);
    // Even more probes could miss the few targets at which the field of a few sources is wrong.
    const bool direct = (shape_.local || shape_.hasFewSources) && plan_.prefersDirect(sum_, effort.aim);
    if (!direct && (shape_.local || plan_.probesAnywhere())) adaptSites(plan_, sum_, readout_, shape_, check.sites);
    const std::span<const uint32_t> probes = check.sites.probes;
    const Planes truth = check.reference->fields(sum_.job, sum_.strengths(), probes);
    const Audit audit(check.sites, readout_, sum_.arrays.fields, truth.view());
    report_.error = std::max(audit.error(), foreseen);
    // What is not finite is refused, by name, when it is written out.
    if (!direct && (report_.error <= allowed_ || std::isinf(report_.error))) return;

    const Planes rounding = check.reference->rounding(sum_.job, sum_.strengths(), probes);
    // By what factor the error is too large, if so many times the rounding is excused.
    const auto excess = [&](double times) { return audit.error(rounding.view(), times / allowed_) / allowed_; };
    if (direct || !tryHarder(effort, excess, foreseen / allowed_)) repeat([&] { return plan_.addDirectly(sum_); });
    report_.error = std::max(audit.error(), relativeRounding(readout_, sum_.arrays.fields, probes, rounding.view()));
  }

 private:
  /// Whether the method itself has got there. Rounding is an excuse only once more effort has been tried.
  bool tryHarder(Effort effort, const std::function<double(double)>& excess, double foreseenExcess) {
    for (double before = std::numeric_limits<double>::infinity();;) {
      const double now = std::max(excess(roundingAimedAt), std::exchange(foreseenExcess, 0));
      // If the last step has hardly helped, a small one would not either.
      const double step = margin * std::max(now, now > before / 2 ? 250.0 : 1.0);
      const std::optional<Effort> harder = plan_.harderThan(effort, effort.aim / step, sum_.quantities.dipoles);
      if (!harder || now > before / 2) {
        if (excess(roundingTolerated) <= 1) return true;
        if (!harder) return false;
      }
      if (plan_.prefersDirect(sum_, harder->aim)) return false;
      effort = {harder->aim, harder->order, harder->precision, effort.sizes};
      try {
        repeat([&] { return plan_.add(sum_, effort); });
      } catch (const Error& error) {
        // A direct sum needs next to no memory, and no kernel is too rough for it.
        if (error.failure != Failure::memoryLimit && error.failure != Failure::accuracy) throw;
        return false;
      }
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
  Report& report_;
};

}  // namespace

void clearFields(const Summation& sum, const Points& points) {
  sum.job.forEachBlock(points.targets().slots(), pointsPerTask, [&](Range block) {
    for (int plane = 0; plane < sum.arrays.inputs * sum.quantities.fields(); ++plane)
      std::fill_n(sum.arrays.fields[plane] + block.begin, block.size(), 0.0);
  });
  sum.watch.lap(Phase::permute);
}

void refineIfNeeded(const Plan& plan, const Summation& sum, const Readout& readout, Effort effort, FieldShape shape,
                    Report& report) {
  const bool fixed = !plan.probesAnywhere();
  const double foreseen = fixed ? foreseenError(plan, shape) : 0;
  report.error = std::max(report.error, foreseen);
  const bool doubtful = report.error > allowedError(plan.options(), shape) || (fixed && shape.local);
  if (doubtful && plan.canRefine(sum)) Refinement(plan, sum, readout, shape, report).run(effort, foreseen);
}

}  // namespace fmm
