// Sample sizes are chosen by judgement, to keep the audit a small share of the plan's kernel evaluations. So are the
// allowances for rounding, which keep it from refusing what no attempt can improve.
#include "methods/skeleton/skeleton_audit.hpp"

#include "accuracy/audit.hpp"
#include "base/norm.hpp"
#include "base/sampling.hpp"
#include "methods/skeleton/operators/strays.hpp"

namespace fmm {
namespace {

constexpr size_t auditedRows = 16, randomVectors = 3;
constexpr double roundingShare = 64 * unitRoundoff;

/// Random signs, and last all ones, on these sources. Each plane has `length` numbers.
Planes testCharges(Job& job, std::span<const uint32_t> sources, size_t length) {
  Planes charges(job.budget(), randomVectors + 1, length);
  for (size_t v = 0; v < charges.planes(); ++v) {
    std::fill_n(charges[v], length, 0.0);
    for (size_t j = 0; j < sources.size(); ++j)
      charges[v][sources[j]] = v < randomVectors && fixedUniform(j, v) < 0.5 ? -1 : 1;
  }
  return charges;
}

double lowerQuartile(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 4];
}

/// One side of a grid with a few dozen entries for each point, and at least a quarter of a million. It is spread along
/// the Morton curve and includes both ends, where a periodic kernel has its second singularity.
template <class Slots>
Slots gridLines(const PointSet& set, uint64_t salt, Slots slots) {
  const auto wanted = static_cast<size_t>(std::max(512.0, std::sqrt(24 * static_cast<double>(set.slots()))));
  slots.resize(std::min(wanted, set.slots()));
  for (size_t i = 0; i < slots.size(); ++i)
    slots[i] = static_cast<uint32_t>(sampleIndex(i, slots.size(), set.slots(), salt));
  slots.front() = 0;
  slots.back() = set.all().end - 1;
  return slots;
}

}  // namespace

SkeletonAudit::Sample::Sample(Job& job, const Points& points, const KernelMatrix& matrix,
                              std::vector<uint32_t> targetSlots, Array<uint32_t> sourceSlots)
    : targets(std::move(targetSlots)),
      sources(std::move(sourceSlots)),
      rows(job, matrix, targets, sources, testCharges(job, sources, points.sources.slots()).view(), randomVectors + 1) {
}

SkeletonAudit::SkeletonAudit(Job& job, const Points& points, const KernelMatrix& matrix, double tolerance)
    : job_(job),
      points_(points),
      matrix_(matrix),
      tolerance_(tolerance),
      wholeRows_(job, points, matrix, typicalSlots(points.targets(), auditedRows, 0), everySlot(job, points.sources)),
      grid_(job, points, matrix, gridLines(points.targets(), 1, std::vector<uint32_t>()),
            gridLines(points.sources, 2, Array<uint32_t>(job.budget()))),
      rowSize_(lowerQuartile(wholeRows_.rows.spreads)) {}

double SkeletonAudit::errorOf(const CompressedKernel& kernel) const {
  // A row of the grid misses most of the large entries near the diagonal, so it is measured by the whole rows.
  const double share = static_cast<double>(grid_.sources.size()) / static_cast<double>(wholeRows_.sources.size());
  return std::max(errorOf(kernel, wholeRows_, rowSize_), errorOf(kernel, grid_, rowSize_ * std::sqrt(share)));
}

double SkeletonAudit::errorAmongStrays(const CompressedKernel& kernel) const {
  // Where typical rows vanish, a handful of entries can carry the whole sum, and no sample vouches for those.
  if (rowSize_ == 0) return infinity;
  // A plan asks for three to eight times the entries that it stores, and for a million at least. This adds 1 or 2%.
  const auto count = static_cast<size_t>(std::max(144.0, std::sqrt(static_cast<double>(kernel.entries()) / 32)));
  const Array<uint32_t> targets = pickBySpacing(job_, points_.targets(), count);
  const Sample strays(job_, points_, matrix_, {targets.begin(), targets.end()},
                      pickBySpacing(job_, points_.sources, count));
  return errorOf(kernel, strays, std::max(rowSize_, normOf(strays.rows.norms) / std::sqrt(targets.size())));
}

double SkeletonAudit::errorOf(const CompressedKernel& kernel, const Sample& sample, double usual) const {
  Planes charges = testCharges(job_, sample.sources, kernel.vectorLength(&Box::sources));
  Planes potentials(job_.budget(), charges.planes(), kernel.vectorLength(&Box::targets));
  Stopwatch unread;
  kernel.multiply(job_, charges.view(), potentials.view(), charges.planes(), unread);

  const auto sources = static_cast<double>(sample.sources.size());
  const AuditSites sites(sample.targets, points_.targets().slots());
  const Readout readout{{{{0, 0, {0, 0}, {1, 0}}}}};
  std::vector<double> floors(sample.targets.size());
  double worst = 0;
  for (size_t v = 0; v < charges.planes(); ++v) {
    const ReadPlanes truth = sample.rows.products.view().from(v);
    std::ranges::transform(std::span(truth[0], floors.size()), floors.begin(), [](double x) { return std::abs(x); });
    const double least = std::max(usual, 2 * lowerQuartile(floors));
    // Equal charges add up the rounding errors of the entries, where random ones average them.
    const double rounding = roundingShare * (v < randomVectors ? 1 : std::sqrt(sources));
    for (size_t i = 0; i < floors.size(); ++i)
      floors[i] = std::max({least, sample.rows.spreads[i], 3 * rounding * sample.rows.norms[i] / tolerance_});
    worst = std::max(worst, Audit(sites, readout, potentials.view().from(v), truth).error({floors.data(), 0}, 1));
  }
  return worst;
}

}  // namespace fmm
