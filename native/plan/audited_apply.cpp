// One apply of an AuditedPlan: load, sum, audit, refine if need be, and write out.
#include <limits>
#include <sstream>

#include "base/error.hpp"
#include "kernels/radial_table.hpp"
#include "plan/audited_plan.hpp"
#include "plan/strengths.hpp"

namespace fmm {
namespace {

/// A field below this share of its terms' magnitudes cancels by design: random signs would take 1e8 sources to get
/// there.
constexpr double cancelledShare = 1e-4;
/// Rounding can leave this share of the terms' magnitudes, whatever the order.
constexpr double roundingShare = 8 * std::numeric_limits<double>::epsilon();
/// Audits cannot resolve less, since their own sums are rounded too.
constexpr double smallestAuditedError = 2e-14;

/// How many of the leading inputs are summed together.
size_t groupSize(std::span<const Input> inputs) {
  size_t count = 0, parts = 0;
  while (count < inputs.size() && inputs[count].hasDipoles() == inputs[0].hasDipoles() &&
         (parts += inputs[count].parts.size()) <= PairSum::mostInputs) {
    ++count;
  }
  return count;
}

/// One group of inputs on its way through the engine.
class GroupSum {
 public:
  GroupSum(Job& job, const AuditedPlan& plan, std::span<const Input> inputs, Stopwatch& watch)
      : job_(job),
        plan_(plan),
        options_(plan.options()),
        inputs_(inputs),
        watch_(watch),
        quantities_(options_.quantities(inputs[0].hasDipoles())),
        strengths_(job.budget(), partsIn(inputs) * quantities_.strengths(), plan.points().sources.slots()),
        fields_(job.budget(), partsIn(inputs) * quantities_.fields(), plan.points().targets().slots()) {}

  void run(std::span<Output> outputs) {
    for (size_t i = 0; i < inputs_.size(); ++i) {
      loadStrengths(job_, plan_.points().sources, inputs_[i], quantities_, plan_.normalisation().exponent,
                    strengths_.view().from(firstPart(i) * quantities_.strengths()));
    }
    const Effort effort = plan_.effort(firstAim(), quantities_.dipoles);
    const PairArrays all = arraysOf(0, inputs_.size());
    clear(all);
    prefaultSoon(job_, outputs);
    const Report report = plan_.add(job_, effort, quantities_, all, watch_);
    for (Output& output : outputs) output.report = report;

    if (plan_.auditSites()) {
      const AuditSites sites = withLoudest(*plan_.auditSites(), 0, inputs_.size());
      // One step finer than the near field, whose error it has to see.
      const Planes direct = probe(all, Pairing::oneWay, finer(effort.precision), sites.probes);
      for (size_t i = 0; i < inputs_.size(); ++i) {
        const double error = auditOf(i, sites, direct.view().from(firstPart(i) * quantities_.fields())).error();
        if (error > allowedError()) refine(i, effort, outputs[i]);
      }
      watch_.lap(Phase::check);
    }

    for (size_t i = 0; i < inputs_.size(); ++i) {
      const PairArrays arrays = arraysOf(i, 1);
      write(i, outputs[i]);
      watch_.lap(Phase::permute);
      if (!inputs_[i].verify) continue;
      const std::vector<uint32_t> slots = verifiedSlots(plan_.points().targets());
      const Planes direct = probe(arrays, Pairing::oneWay, Precision::full, slots);
      outputs[i].errors = relativeErrors(readoutOf(options_, inputs_[i]), arrays.fields, slots, direct.view());
      watch_.lap(Phase::check);
    }
  }

 private:
  size_t firstPart(size_t input) const { return partsIn(inputs_.first(input)); }
  double allowedError() const { return std::max(options_.tolerance, smallestAuditedError); }

  PairArrays arraysOf(size_t first, size_t count) {
    const Points& points = plan_.points();
    return {points.sources.coordinates.view(), strengths_.view().from(firstPart(first) * quantities_.strengths()),
            points.targets().coordinates.view(), fields_.view().from(firstPart(first) * quantities_.fields()),
            static_cast<int>(partsIn(inputs_.subspan(first, count)))};
  }

  Planes probe(const PairArrays& arrays, Pairing pairing, Precision precision, std::span<const uint32_t> slots) {
    return sumDirectly(job_, {plan_.potential(), quantities_, pairing, precision}, arrays, strengths_.points(), slots);
  }

  /// Among the sources themselves, the loudest targets owe their field to close pairs, which are exact.
  AuditSites withLoudest(AuditSites sites, size_t first, size_t count) {
    for (size_t i = first; i < first + count && !plan_.points().targetsAreSources(); ++i)
      sites.addLoudest(job_, readoutOf(options_, inputs_[i]), arraysOf(i, 1).fields);
    return sites;
  }

  Audit auditOf(size_t input, const AuditSites& sites, ReadPlanes direct) {
    return {sites, readoutOf(options_, inputs_[input]), arraysOf(input, 1).fields, direct};
  }

  double firstAim() {
    double aim = options_.tolerance;
    for (size_t i = 0; plan_.auditSites() && i < inputs_.size(); ++i) {
      const PairArrays arrays = arraysOf(i, 1);
      const size_t sources = strengths_.points();
      const double effective =
          effectiveSources(job_, arrays.strengths, arrays.inputs * quantities_.strengths(), sources);
      aim = std::min(aim, startingTolerance(options_.tolerance, effective, sources));
    }
    return aim;
  }

  void clear(const PairArrays& arrays) {
    job_.forEachBlock(fields_.points(), pointsPerTask, [&](Range block) {
      for (int plane = 0; plane < arrays.inputs * quantities_.fields(); ++plane) {
        std::fill_n(arrays.fields[plane] + block.begin, block.size(), 0.0);
      }
    });
    watch_.lap(Phase::permute);
  }

  void write(size_t input, Output& output) {
    try {
      writeOutput(job_, options_, plan_.points().targets(), inputs_[input], plan_.normalisation().exponent,
                  arraysOf(input, 1).fields, output);
    } catch (const Error& error) {
      const auto& table = plan_.potential().table;
      const std::string gaps = table && error.failure == Failure::outOfRange ? table->function.describeGaps() : "";
      if (gaps.empty()) throw;
      throw Error(Failure::kernel,
                  "Expected kernel.fn to be finite and piecewise smooth at every distance between the "
                  "points, but it is not from " +
                      gaps + ".");
    }
  }

  /// Sums an input that failed its audit again, with more effort each time, until it passes.
  void refine(size_t input, Effort effort, Output& output) {
    const PairArrays arrays = arraysOf(input, 1);
    // One freak probe can fail a sound result, and a second opinion from more of them costs less than a second sum.
    const AuditSites sites =
        withLoudest({plan_.tree(), plan_.points().targets(), 4 * auditProbes(options_.dim)}, input, 1);
    const Planes direct = probe(arrays, Pairing::oneWay, Precision::full, sites.probes);
    const Audit audit = auditOf(input, sites, direct.view());
    if (audit.error() <= allowedError()) return;
    const Planes magnitudes = probe(arrays, Pairing::magnitudes, Precision::full, sites.probes);
    const ReadPlanes terms = magnitudes.view();

    for (bool retried = false;; retried = true) {
      // Rounding is an excuse only once more effort has been tried.
      const double share = std::max(cancelledShare, retried ? roundingShare / allowedError() : 0);
      const double error = audit.error(&terms, share);
      // What is not finite is refused, by name, when it is written out.
      if (error <= allowedError() || std::isinf(error)) return;
      const auto harder = plan_.harderThan(effort, effort.aim * allowedError() / error / 4, quantities_.dipoles);
      if (!harder) {
        if (audit.error(&terms, 1) <= allowedError()) return;
        std::ostringstream message;
        message << "The tolerance " << options_.tolerance << " cannot be met: the error is " << error
                << " at the highest order. Use method 'direct', or a larger tolerance.";
        throw Error(Failure::accuracy, message.str());
      }
      effort = *harder;
      watch_.lap(Phase::check);
      job_.progress().expectStages(plan_.stagesFor(arrays.inputs));
      clear(arrays);
      output.report = plan_.add(job_, effort, quantities_, arrays, watch_);
    }
  }

  Job& job_;
  const AuditedPlan& plan_;
  const Options& options_;
  std::span<const Input> inputs_;
  Stopwatch& watch_;
  Quantities quantities_;
  Planes strengths_, fields_;
};

}  // namespace

void AuditedPlan::apply(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* /*script*/,
                        Stopwatch& watch) const {
  for (auto rest = inputs; !rest.empty(); rest = rest.subspan(groupSize(rest)))
    job.progress().expectStages(stagesFor(partsIn(rest.first(groupSize(rest)))));

  for (size_t first = 0; first < inputs.size();) {
    const size_t count = groupSize(inputs.subspan(first));
    GroupSum(job, *this, inputs.subspan(first, count), watch).run(outputs.subspan(first, count));
    first += count;
  }
}

}  // namespace fmm
