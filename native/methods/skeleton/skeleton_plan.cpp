// Limits, counts and factors of caution are round numbers chosen by judgement. The limits bound memory and time, and
// the caution errs towards refining.
#include "methods/skeleton/skeleton_plan.hpp"

#include "base/error.hpp"
#include "methods/skeleton/compress.hpp"
#include "methods/skeleton/rules.hpp"

namespace fmm {
namespace {

/// 'auto' stores no larger matrix whole: 1 GiB of doubles.
constexpr double mostStoredWhole = 1 << 27;
/// Each finer compression is kept, so there are few, this far apart.
constexpr double stepBetweenAims = 1e-2;
/// So many columns of the matrix cost about as much as the rows of a second opinion.
constexpr size_t fewColumns = 64;

/// Every apply reads them, and on a line it reads only about a hundred numbers for each point in all.
size_t storedRows(int dim) { return dim == 1 ? 4 : 16; }

double aimAfter(double aim) { return aim * stepBetweenAims < 10 * lowestAim ? lowestAim : aim * stepBetweenAims; }

/// A finer compression that would store more has met the noise of the kernel, which does not compress.
double mostEntriesBeside(const CompressedKernel& kernel) {
  return std::max(0x1p22, 32 * static_cast<double>(kernel.entries()));
}

}  // namespace

SkeletonPlan::SkeletonPlan(Job& job, const Setting& setting, SkeletonTuning tuning, Stopwatch& watch)
    : Plan(job, setting), tuned_{setting.options, tuning} {
  // The stored entries are those of the kernel itself, in the caller's units.
  options_.kernel.lengthExponent = 0;
  // Finding the skeletons, and filling the couplings.
  job.progress().expectStages(2);
  const bool fitsWhole = counts_.sources * counts_.targets <= mostStoredWhole;
  const bool automatic = options_.method == Method::automatic;
  if (options_.method == Method::direct || (automatic && fitsWhole && storingWholeIsCheaper(tuned_, counts_)) ||
      counts_.sources == 0 || counts_.targets == 0) {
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
  report_ = reportOf(*kernel_);
}

void SkeletonPlan::storeWhole(Job& job, const Setting& setting, Stopwatch& watch) {
  keepCallerOrder(job, setting);
  const KernelMatrix matrix = matrixOf(job, setting.script);
  kernel_.emplace(job, tree(), points(), matrix, options_.kernel.isSymmetric(), CompressionGoal{});
  rows_ = std::make_shared<StoredRows>(job, points(), matrix, auditSites().probes);
  watch.lap(Phase::operators);
}

void SkeletonPlan::compress(Job& job, const Setting& setting, Stopwatch& watch) {
  sortIntoTree(job, setting, skeletonLeafRule(tuned_));
  report_.method = Method::skeleton;
  watch.lap(Phase::tree);
  const KernelMatrix matrix = matrixOf(job, setting.script);
  AuditedKernel compression = compressKernel(job, tuned_, tree(), points(), matrix, {options_.tolerance}, watch);
  kernel_.emplace(std::move(compression.kernel));
  report_.error = compression.error;
  rowSize_ = compression.rowSize;
  auditSites_.emplace(typicalSlots(points().targets(), storedRows(options_.dim), 7), points().targets());
  rows_ = std::make_shared<StoredRows>(job, points(), matrix, auditSites().probes);
}

Report SkeletonPlan::reportOf(const CompressedKernel& kernel) const {
  Report report = report_;
  report.order = static_cast<int>(kernel.largestRank());
  report.pairs = kernel.entries();
  return report;
}

std::optional<Effort> SkeletonPlan::harderThan(Effort failed, double aim, bool /*dipoles*/) const {
  if (failed.aim <= lowestAim) return std::nullopt;
  double next = aimAfter(failed.aim);
  while (next > std::max(aim, lowestAim)) next = aimAfter(next);
  return Effort{next};
}

Report SkeletonPlan::add(const Summation& sum, const Effort& effort) const {
  // The kernel's noise may rule out the lowest aims.
  std::vector<double> aims;
  for (double aim = options_.tolerance; aim > effort.aim;) aims.push_back(aim = aimAfter(aim));
  Finer finer{};
  const size_t steps = aims.size();
  for (; !aims.empty(); aims.pop_back()) {
    finer = finerFor(sum, aims.back());
    if (finer.kernel) break;
  }
  Report report = finer.kernel ? reportOf(*finer.kernel) : report_;
  report.isAtNoise = aims.size() < steps;

  const auto inputs = static_cast<size_t>(sum.arrays.inputs);
  if (!finer.kernel) {
    kernel_->multiply(sum.job, sum.room, sum.arrays.fields, inputs, sum.watch);
    return report;
  }
  const Reservation kept(sum.job.budget(), finer.bytes);
  Planes charges(sum.job.budget(), inputs, finer.kernel->vectorLength(&Box::sources)),
      potentials(sum.job.budget(), inputs, finer.kernel->vectorLength(&Box::targets));
  for (size_t i = 0; i < inputs; ++i) std::copy_n(sum.arrays.strengths[i], points().sources.slots(), charges[i]);
  finer.kernel->multiply(sum.job, charges.view(), potentials.view(), inputs, sum.watch);
  for (size_t i = 0; i < inputs; ++i) std::copy_n(potentials[i], points().targets().slots(), sum.arrays.fields[i]);
  return report;
}

/// Its `bytes` are those of all kept compressions that the job has not been charged for.
SkeletonPlan::Finer SkeletonPlan::finerFor(const Summation& sum, double aim) const {
  Job& job = sum.job;
  size_t keptBytes = 0;
  {
    const std::lock_guard lock(mutex_);
    for (const auto& [other, kept] : finer_) keptBytes += kept.owner == job.budget().get() ? 0 : kept.bytes;
    if (finer_.contains(aim)) return {finer_[aim].kernel, keptBytes};
  }
  // Unlocked, since a job may have to wait for its turn or for its script. Two jobs may then both do the work.
  const Reservation kept(job.budget(), keptBytes);
  job.progress().expectStages(2);
  const KernelMatrix matrix = matrixOf(job, sum.script);
  const size_t before = job.budget()->used();
  Finer made{};
  try {
    made.kernel = std::make_shared<CompressedKernel>(
        compressKernel(job, tuned_, tree(), points(), matrix, {aim, mostEntriesBeside(*kernel_)}, sum.watch).kernel);
    made.bytes = job.budget()->used() - before;
    made.owner = job.budget().get();
  } catch (const Error& error) {
    if (error.failure != Failure::accuracy) throw;
  }
  const std::lock_guard lock(mutex_);
  finer_.emplace(aim, made);
  return {made.kernel, keptBytes};
}

Report SkeletonPlan::addDirectly(const Summation& sum) const {
  constexpr size_t rowsAtOnce = 1 << 14;
  const auto rows = freshRows(sum);
  const Array<uint32_t> targets = everySlot(sum.job, points().targets());
  sum.job.progress().expectStages(targets.size() / rowsAtOnce);
  for (size_t first = 0; first < targets.size(); first += rowsAtOnce) {
    const auto some = std::span(targets).subspan(first, std::min(rowsAtOnce, targets.size() - first));
    const Planes fields = rows->fields(sum.job, sum.strengths(), some);
    for (size_t i = 0; i < fields.planes(); ++i) std::copy_n(fields[i], some.size(), sum.arrays.fields[i] + first);
  }
  sum.watch.lap(Phase::near);
  return {.pairs = targets.size() * chargedSlots(sum.job, sum.strengths(), points().sources).size()};
}

bool SkeletonPlan::prefersDirect(const Summation& sum, double /*aim*/) const {
  return chargedSlots(sum.job, sum.strengths(), points().sources).size() <= fewColumns;
}

double SkeletonPlan::cancellation(const Summation& sum, const Readout& readout, Spread spread) const {
  const double bySigns = rowSize_ * std::sqrt(spread.sumOfSquares / spread.sources);
  return bySigns > 0 ? std::min(bySigns / auditSites().faintestSize(readout[0], sum.arrays.fields), 1 / lowestAim) : 0;
}

/// A few fixed probes can all miss the error. But the plan's own audit has measured it for random signs, with a margin
/// of two. The errors of charges that cancel add up less at random, and those of a few do not average out at all.
double SkeletonPlan::foreseenError(FieldShape shape, double aim) const {
  const double caution = shape.hasFewSources() ? 3 : shape.cancels() ? 1.5 : 0.5;
  return report_.error * aim / options_.tolerance * shape.cancellation * caution;
}

bool SkeletonPlan::canRefine(const Summation& sum) const {
  if (!options_.kernel.isScripted()) return true;
  try {
    return rows_->agreesWith(matrixOf(sum.job, sum.script));
  } catch (const Error& error) {
    if (error.failure != Failure::kernel && error.failure != Failure::memoryLimit) throw;
    return false;
  }
}

Check SkeletonPlan::secondOpinion(const Summation& sum, bool local) const {
  // Fresh rows cost as much as several applies.
  if (!local) return {rows_, auditSites()};
  return {freshRows(sum), {tree(), points().targets(), 2 * auditProbes(options_.dim)}};
}

Planes SkeletonPlan::independentFields(const Summation& sum, std::span<const uint32_t> slots) const {
  return freshRows(sum)->fields(sum.job, sum.strengths(), slots);
}

std::shared_ptr<const KernelRows> SkeletonPlan::freshRows(const Summation& sum) const {
  return std::make_shared<KernelRows>(sum.job, options_.kernel, points(), domain_.normalise, sum.script);
}

}  // namespace fmm
