// One apply of any plan: load, sum, audit, refine if need be, and write out.
#include "accuracy/audit.hpp"
#include "base/error.hpp"
#include "plan/decisions.hpp"
#include "plan/readout.hpp"
#include "plan/refinement.hpp"
#include "plan/strengths.hpp"

namespace fmm {
namespace {

/// How many of the leading inputs are summed together.
size_t groupSize(std::span<const Input> inputs) {
  size_t count = 0, parts = 0;
  while (count < inputs.size() && inputs[count].hasDipoles() == inputs[0].hasDipoles() &&
         (parts += inputs[count].parts.size()) <= P2P::mostInputs) {
    ++count;
  }
  return count;
}

/// One group of inputs on its way through the engine.
class GroupSum {
 public:
  GroupSum(Job& job, const Plan& plan, std::span<const Input> inputs, Script* script, Stopwatch& watch)
      : job_(job),
        plan_(plan),
        options_(plan.options()),
        inputs_(inputs),
        script_(script),
        watch_(watch),
        quantities_(options_.quantities(inputs[0].hasDipoles())),
        strengths_(job.budget(), partsIn(inputs) * quantities_.strengths(), plan.planeLength(&Box::sources)),
        fields_(job.budget(), partsIn(inputs) * quantities_.fields(), plan.planeLength(&Box::targets)) {
    for (const Input& input : inputs) {
      Readout& readout = readouts_[input.parts.size() - 1];
      if (readout[0].empty()) readout = readoutOf(options_, static_cast<int>(input.parts.size()));
    }
  }

  void run(std::span<Output> outputs) {
    const Spread narrowest = load();
    const Summation all = summationOf(0, inputs_.size());
    const Effort effort = startingEffort(plan_, all, narrowest, inputs_[0].aim, isForSolver());
    clearFields(all, plan_.points());
    prefaultSoon(job_, outputs);
    Report report = plan_.add(all, effort);
    report.aim = effort.aim;
    for (Output& output : outputs) output.report = report;

    if (plan_.points().sources.slots() > 0 && plan_.points().targets().slots() > 0 && !inputs_[0].keepsAim) {
      check(effort, outputs);
      watch_.lap(Phase::check);
    }
    for (size_t i = 0; i < inputs_.size(); ++i) {
      write(i, outputs[i]);
      if (inputs_[i].verify) verify(i, outputs[i]);
    }
  }

 private:
  using Shapes = std::array<FieldShape, P2P::mostInputs>;

  bool isDirect() const { return plan_.report().method == Method::direct; }
  bool isForSolver() const { return inputs_[0].aim > 0; }
  size_t firstPart(size_t input) const { return partsIn(inputs_.first(input)); }
  const Readout& readout(size_t input) const { return readouts_[inputs_[input].parts.size() - 1]; }
  ReadPlanes fieldsOf(size_t input, const Planes& all) const {
    return all.view().from(firstPart(input) * quantities_.fields());
  }

  Summation summationOf(size_t first, size_t count) {
    const Points& points = plan_.points();
    const WritePlanes strengths = strengths_.view().from(firstPart(first) * quantities_.strengths());
    const PairArrays arrays{points.sources.coordinates.view(), strengths, points.targets().coordinates.view(),
                            fields_.view().from(firstPart(first) * quantities_.fields()),
                            static_cast<int>(partsIn(inputs_.subspan(first, count)))};
    double sumOfSquares = 0;
    unsigned complexInputs = 0;
    for (size_t i = first; i < first + count; ++i) {
      sumOfSquares += spreads_[i].sumOfSquares;
      if (inputs_[i].parts.size() == 2) complexInputs |= 1U << (firstPart(i) - firstPart(first));
    }
    return {job_, script_, watch_, quantities_, arrays, strengths, sumOfSquares, complexInputs};
  }

  /// Returns the narrowest spread among the inputs.
  Spread load() {
    const PointSet& sources = plan_.points().sources;
    const auto count = static_cast<double>(sources.slots());
    Spread narrowest{count, count};
    for (size_t i = 0; i < inputs_.size(); ++i) {
      const Summation sum = summationOf(i, 1);
      exponents_[i] = strengthExponent(inputs_[i], plan_.kernel().lengthExponent);
      loadStrengths(job_, sources, inputs_[i], quantities_, exponents_[i], plan_.kernel().lengthExponent, sum.room);
      if (isDirect()) continue;
      spreads_[i] = spreadOf(job_, sum.room, sum.arrays.inputs * quantities_.strengths(), sources.slots());
      narrowest.effectiveSources = std::min(narrowest.effectiveSources, spreads_[i].effectiveSources);
    }
    return narrowest;
  }

  void check(const Effort& effort, std::span<Output> outputs) {
    Shapes shapes{};
    for (size_t i = 0; i < inputs_.size() && !isDirect(); ++i) {
      shapes[i] = shapeOf(plan_, summationOf(i, 1), readout(i), spreads_[i]);
      // A solver asks only for the norm.
      if (inputs_[i].aim > 0) shapes[i].local = false;
    }
    // A reference for so low an aim has doubles. With floats, it could lose the very digits that the sum has lost.
    Effort audited = effort;
    if (isSingle(effort.precision) && std::ranges::any_of(shapes, &FieldShape::cancelsByFar))
      audited.aim = std::min(effort.aim, 1e-6);
    const auto reference = plan_.routineReference(summationOf(0, inputs_.size()), audited);
    if (!isDirect()) audit(*reference, shapes, outputs);
    if (isDirect() || reference->isNoisy()) estimateRounding(*reference, shapes, outputs);
    // A fixed order stands, whatever its error.
    if (options_.order > 0 || (isDirect() && !reference->isNoisy())) return;
    for (size_t i = 0; i < inputs_.size(); ++i) {
      Report& report = outputs[i].report;
      if (!isDirect()) lookAgainIfNeeded(i, *reference, shapes[i], report);
      refineIfNeeded(plan_, summationOf(i, 1), readout(i), effort, shapes[i], report);
      // An error well within the tolerance can lie at a few targets, where no probe need meet it.
      if (report.method != Method::direct) report.error = std::max(report.error, options_.tolerance / 10);
    }
  }

  void estimateRounding(const Reference& reference, Shapes& shapes, std::span<Output> outputs) {
    const std::span<const uint32_t> probes = plan_.auditSites().probes;
    const Planes rounding = reference.rounding(job_, summationOf(0, inputs_.size()).strengths(), probes);
    for (size_t i = 0; i < inputs_.size(); ++i) {
      shapes[i].noise = relativeRounding(readout(i), fieldsOf(i, fields_), probes, fieldsOf(i, rounding));
      outputs[i].report.error = std::max(outputs[i].report.error, shapes[i].noise);
    }
  }

  void audit(const Reference& reference, const Shapes& shapes, std::span<Output> outputs) {
    AuditSites sites = plan_.auditSites();
    for (size_t i = 0; i < inputs_.size() && plan_.probesAnywhere(); ++i)
      adaptSites(plan_, summationOf(i, 1), readout(i), shapes[i], sites);
    const Planes truth = reference.fields(job_, summationOf(0, inputs_.size()).strengths(), sites.probes);
    for (size_t i = 0; i < inputs_.size(); ++i)
      outputs[i].report.error = Audit(sites, readout(i), fieldsOf(i, fields_), fieldsOf(i, truth)).error();
  }

  /// Most first estimates that fail owe it to one freak probe. Unless terms cancel, the routine reference can show that
  /// at a fraction of the cost of the exact one that a refinement needs.
  void lookAgainIfNeeded(size_t input, const Reference& reference, FieldShape shape, Report& report) {
    const bool isPlain = plan_.probesAnywhere() && !shape.cancels() && !shape.mayBeLoud && shape.noise == 0;
    // Far above the limit, more probes would only confirm the failure.
    if (!isPlain || !isDoubtful(plan_, shape, report.error) || isDoubtful(plan_, shape, report.error / 4)) return;
    const Summation sum = summationOf(input, 1);
    const AuditSites sites = plan_.secondSites();
    const Planes truth = reference.fields(job_, sum.strengths(), sites.probes);
    report.error = Audit(sites, readout(input), sum.arrays.fields, truth.view()).error();
  }

  void write(size_t input, Output& output) {
    try {
      writeOutput(job_, options_, plan_.points().targets(), readout(input), exponents_[input], fieldsOf(input, fields_),
                  output);
    } catch (const Error& error) {
      if (error.failure == Failure::outOfRange) plan_.blameKernel();
      throw;
    }
    watch_.lap(Phase::permute);
  }

  void verify(size_t input, Output& output) {
    const Summation sum = summationOf(input, 1);
    const std::vector<uint32_t> slots = verifiedSlots(plan_.points().targets());
    const Planes truth = plan_.independentFields(sum, slots);
    output.errors = relativeErrors(readout(input), sum.arrays.fields, slots, truth.view());
    // It has more probes than the audit, and a better reference.
    output.report.error = std::max(output.report.error, std::ranges::max(output.errors));
    watch_.lap(Phase::check);
  }

  Job& job_;
  const Plan& plan_;
  const Options& options_;
  std::span<const Input> inputs_;
  Script* script_;
  Stopwatch& watch_;
  Quantities quantities_;
  Planes strengths_, fields_;
  /// For a real input and for a complex one.
  std::array<Readout, 2> readouts_;
  std::array<Spread, P2P::mostInputs> spreads_{};
  std::array<int, P2P::mostInputs> exponents_{};
};

}  // namespace

void Plan::apply(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* script,
                 Stopwatch& watch) const {
  for (auto rest = inputs; !rest.empty(); rest = rest.subspan(groupSize(rest)))
    job.progress().expectStages(stagesFor(partsIn(rest.first(groupSize(rest)))));

  for (size_t first = 0; first < inputs.size();) {
    const size_t count = groupSize(inputs.subspan(first));
    GroupSum(job, *this, inputs.subspan(first, count), script, watch).run(outputs.subspan(first, count));
    first += count;
  }
}

}  // namespace fmm
