// One apply of a HarmonicPlan: load, sum, audit, refine if need be, and write out.
#include <limits>
#include <sstream>

#include "base/error.hpp"
#include "expansions/basis.hpp"
#include "methods/far_field.hpp"
#include "methods/harmonic_plan.hpp"
#include "methods/strengths.hpp"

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
  GroupSum(Job& job, const HarmonicPlan& plan, std::span<const Input> inputs, Stopwatch& watch)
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
      loadStrengths(job_, plan_.points().sources, inputs_[i], quantities_, plan_.lengthExponent(),
                    strengths_.view().from(firstPart(i) * quantities_.strengths()));
    }
    const double aim = firstAim();
    const Effort effort = plan_.effort(aim, quantities_.dipoles);
    const PairArrays all = arraysOf(0, inputs_.size());
    clear(all);
    prefaultSoon(job_, outputs);
    const Report report = sum(all, effort);
    for (Output& output : outputs) output.report = report;

    if (plan_.hierarchy() && options_.order == 0) {
      // One step finer than the near field, whose error it has to see.
      const Planes direct = probe(all, Pairing::oneWay, finer(effort.precision), plan_.hierarchy()->audit.probes);
      for (size_t i = 0; i < inputs_.size(); ++i) {
        const double error =
            auditOf(i, plan_.hierarchy()->audit, direct.view().from(firstPart(i) * quantities_.fields())).error();
        if (error > allowedError()) refine(i, aim, effort, outputs[i]);
      }
      watch_.lap(Phase::check);
    }

    for (size_t i = 0; i < inputs_.size(); ++i) {
      const PairArrays arrays = arraysOf(i, 1);
      writeOutput(job_, options_, plan_.points().targets(), inputs_[i], plan_.lengthExponent(), arrays.fields,
                  outputs[i]);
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

  PairSumSpec specOf(Pairing pairing, Precision precision) const {
    return {options_.kernel.potential, quantities_, pairing, precision, plan_.lengthExponent()};
  }

  Planes probe(const PairArrays& arrays, Pairing pairing, Precision precision, std::span<const uint32_t> slots) {
    return sumDirectly(job_, specOf(pairing, precision), arrays, strengths_.points(), slots);
  }

  Audit auditOf(size_t input, const AuditSites& sites, ReadPlanes direct) {
    return {sites, readoutOf(options_, inputs_[input]), arraysOf(input, 1).fields, direct};
  }

  double firstAim() {
    double aim = options_.tolerance;
    for (size_t i = 0; plan_.hierarchy() && i < inputs_.size(); ++i) {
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

  Report sum(const PairArrays& arrays, Effort effort) {
    plan_.nearField().add(job_, specOf(plan_.nearField().pairing(), effort.precision), arrays);
    watch_.lap(Phase::near);
    if (!plan_.hierarchy()) return plan_.report();

    const auto representation = plan_.representation(job_, effort.order);
    watch_.lap(Phase::operators);
    FarField far(job_, plan_.tree(), plan_.hierarchy()->lists, *representation);
    for (size_t part = 0; part < static_cast<size_t>(arrays.inputs); ++part) {
      const FieldArrays one{quantities_, arrays.sources, arrays.strengths.from(part * quantities_.strengths()),
                            arrays.targets, arrays.fields.from(part * quantities_.fields())};
      far.upward(one);
      watch_.lap(Phase::upward);
      far.downward(one);
      watch_.lap(Phase::downward);
    }
    return plan_.reportAt(effort.order, *representation);
  }

  /// Sums an input that failed its audit again, with more effort each time, until it passes.
  void refine(size_t input, double aim, Effort effort, Output& output) {
    const PairArrays arrays = arraysOf(input, 1);
    // One freak probe can fail a sound result, and a second opinion from more of them costs less than a second sum.
    const AuditSites sites(plan_.tree(), plan_.points().targets(), 4 * auditProbes(options_.dim));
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
      if (effort.order == maxOrder) {
        if (audit.error(&terms, 1) <= allowedError()) return;
        std::ostringstream message;
        message << "The tolerance " << options_.tolerance << " cannot be met: the error is " << error
                << " at the highest order. Use method 'direct', or a larger tolerance.";
        throw Error(Failure::accuracy, message.str());
      }
      aim *= allowedError() / error / 4;
      const Effort more = plan_.effort(aim, quantities_.dipoles);
      effort = {std::max(more.order, effort.order + 1), more.precision};
      watch_.lap(Phase::check);
      job_.progress().expectStages(1 + arrays.inputs);
      clear(arrays);
      output.report = sum(arrays, effort);
    }
  }

  Job& job_;
  const HarmonicPlan& plan_;
  const Options& options_;
  std::span<const Input> inputs_;
  Stopwatch& watch_;
  Quantities quantities_;
  Planes strengths_, fields_;
};

}  // namespace

void HarmonicPlan::apply(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* /*script*/,
                         Stopwatch& watch) const {
  // One stage for each group's near field, and one for each part's far field.
  for (auto rest = inputs; !rest.empty(); rest = rest.subspan(groupSize(rest))) job.progress().expectStages(1);
  if (hierarchy_) job.progress().expectStages(partsIn(inputs));

  for (size_t first = 0; first < inputs.size();) {
    const size_t count = groupSize(inputs.subspan(first));
    GroupSum(job, *this, inputs.subspan(first, count), watch).run(outputs.subspan(first, count));
    first += count;
  }
}

}  // namespace fmm
