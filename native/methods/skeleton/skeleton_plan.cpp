#include "methods/skeleton/skeleton_plan.hpp"

#include <sstream>

#include "base/error.hpp"
#include "methods/skeleton/compress.hpp"
#include "methods/skeleton/rules.hpp"
#include "plan/probes.hpp"
#include "plan/strengths.hpp"
#include "skeleton/probe_rows.hpp"

namespace fmm {
namespace {

/// They share one pass over the stored matrix.
constexpr size_t inputsAtOnce = 8;
/// 'auto' stores no larger matrix whole.
constexpr double mostStoredWhole = 1 << 27;

}  // namespace

SkeletonPlan::SkeletonPlan(Job& job, const Setting& setting, Stopwatch& watch) : Plan(job, setting) {
  // Finding the skeletons, and filling the couplings.
  job.progress().expectStages(2);
  const Counts counts = setting.counts();
  const bool fitsWhole = counts.sources * counts.targets <= mostStoredWhole;
  const bool automatic = options_.method == Method::automatic;
  if (options_.method == Method::direct || (automatic && fitsWhole && storingWholeIsCheaper(options_, counts)) ||
      counts.sources == 0 || counts.targets == 0) {
    storeWhole(job, setting, watch);
  } else {
    try {
      compress(job, setting, watch);
    } catch (const FalseSymmetry&) {
      throw;
    } catch (const Error& error) {
      if (error.failure != Failure::accuracy || !automatic || !fitsWhole) throw;
      storeWhole(job, setting, watch);
    }
  }
  report_.order = static_cast<int>(kernel_->largestRank());
  report_.pairs = kernel_->entries();
}

void SkeletonPlan::storeWhole(Job& job, const Setting& setting, Stopwatch& watch) {
  keepCallerOrder(job, setting);
  const KernelMatrix matrix(job, options_.kernel, points(), normalise_, setting.script);
  kernel_.emplace(job, tree(), points(), matrix, options_.kernel.symmetric, CompressionGoal{});
  watch.lap(Phase::operators);
}

void SkeletonPlan::compress(Job& job, const Setting& setting, Stopwatch& watch) {
  sortIntoTree(job, setting, skeletonLeafRule(options_));
  report_.method = Method::skeleton;
  watch.lap(Phase::tree);
  const KernelMatrix matrix(job, options_.kernel, points(), normalise_, setting.script);
  kernel_.emplace(compressKernel(job, options_, tree(), points(), matrix, options_.tolerance, watch).kernel);
  witness_.emplace(job, points(), matrix);
}

void SkeletonPlan::requireAgreement(Job& job, ReadPlanes charges, ReadPlanes potentials, size_t parts) const {
  constexpr double roundingFloor = 1e-13;
  const double error = witness_->errorOf(job, charges, potentials, parts);
  // What is not finite is refused, by name, when it is written out.
  if (!(error > std::max(options_.tolerance, roundingFloor))) return;
  std::ostringstream message;
  message << "The tolerance " << options_.tolerance << " cannot be met for these charges: the error is " << error
          << ". They rest on entries of the kernel that are far smaller than the others. Make the plan with a smaller "
             "tolerance.";
  throw Error(Failure::accuracy, message.str());
}

void SkeletonPlan::apply(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* script,
                         Stopwatch& watch) const {
  job.progress().expectStages(Job::blocksIn(inputs.size(), inputsAtOnce));
  for (size_t first = 0; first < inputs.size(); first += inputsAtOnce) {
    const size_t count = std::min(inputsAtOnce, inputs.size() - first);
    applyGroup(job, inputs.subspan(first, count), outputs.subspan(first, count), script, watch);
  }
}

void SkeletonPlan::applyGroup(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* script,
                              Stopwatch& watch) const {
  // The stored entries are those of the kernel itself, in the caller's units.
  constexpr int lengthExponent = 0;
  const Quantities quantities = options_.quantities(false);
  CompressedKernel::Vectors vectors = kernel_->makeVectors(job, partsIn(inputs));
  for (size_t i = 0; i < inputs.size(); ++i) {
    loadStrengths(job, points().sources, inputs[i], quantities, lengthExponent,
                  vectors.charges.view().from(partsIn(inputs.first(i))));
  }
  watch.lap(Phase::permute);
  kernel_->multiply(job, vectors, watch, [&] { prefaultSoon(job, outputs); });

  for (size_t i = 0; i < inputs.size(); ++i) {
    const size_t firstPart = partsIn(inputs.first(i));
    const ReadPlanes potentials = vectors.potentials.view().from(firstPart);
    if (witness_) requireAgreement(job, vectors.charges.view().from(firstPart), potentials, inputs[i].parts.size());
    watch.lap(Phase::check);
    writeOutput(job, options_, points().targets(), inputs[i], lengthExponent, potentials, outputs[i]);
    outputs[i].report = report_;
    watch.lap(Phase::permute);
    if (!inputs[i].verify) continue;
    const std::vector<uint32_t> slots = verifiedSlots(points().targets());
    const KernelMatrix matrix(job, options_.kernel, points(), normalise_, script);
    const ProbeRows direct(job, matrix, slots, everySlot(job, points().sources), vectors.charges.view().from(firstPart),
                           inputs[i].parts.size());
    outputs[i].errors = relativeErrors(readoutOf(options_, inputs[i]), potentials, slots, direct.products.view());
    watch.lap(Phase::check);
  }
}

}  // namespace fmm
