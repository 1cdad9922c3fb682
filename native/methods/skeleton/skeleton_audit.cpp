#include "methods/skeleton/skeleton_audit.hpp"

#include <limits>

#include "base/sampling.hpp"
#include "plan/probes.hpp"

namespace fmm {
namespace {

constexpr size_t auditedRows = 16, randomVectors = 3;
/// Random charges can give a smaller potential than they do on average, and a hundred targets can be unlucky.
constexpr double caution = 3;
constexpr double roundingShare = 32 * std::numeric_limits<double>::epsilon();

/// Random signs, and last all ones.
Planes testCharges(Job& job, size_t sources) {
  Planes charges(job.budget(), randomVectors + 1, sources);
  for (size_t v = 0; v < charges.planes(); ++v) {
    for (size_t j = 0; j < sources; ++j) charges[v][j] = v < randomVectors && fixedUniform(j, v) < 0.5 ? -1 : 1;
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

SkeletonAudit::Sample::Sample(Job& job, const KernelMatrix& matrix, std::vector<uint32_t> targetSlots,
                              Array<uint32_t> sourceSlots)
    : targets(std::move(targetSlots)),
      sources(std::move(sourceSlots)),
      charges(testCharges(job, sources.size())),
      rows(job, matrix, targets, sources, charges.view(), charges.planes()) {}

double SkeletonAudit::Sample::errorOf(Job& job, const CompressedKernel& kernel, double sizePerSource) const {
  CompressedKernel::Vectors vectors = kernel.makeVectors(job, charges.planes());
  for (size_t v = 0; v < charges.planes(); ++v) {
    std::fill_n(vectors.charges[v], vectors.charges.points(), 0.0);
    for (size_t j = 0; j < sources.size(); ++j) vectors.charges[v][sources[j]] = charges[v][j];
  }
  Stopwatch unread;
  kernel.multiply(job, vectors, unread);

  double worst = 0;
  const double rootOfCount = std::sqrt(static_cast<double>(targets.size()));
  for (size_t v = 0; v < charges.planes(); ++v) {
    const std::span exact(rows.products[v], targets.size());
    std::vector<double> sizes(exact.size());
    std::ranges::transform(exact, sizes.begin(), [](double x) { return std::abs(x); });
    const double size =
        std::max(sizePerSource * std::sqrt(static_cast<double>(sources.size())), 2 * lowerQuartile(std::move(sizes)));
    // Equal charges add up the rounding errors of the entries, where random ones average them.
    const double growth = v < randomVectors ? 1 : std::sqrt(static_cast<double>(sources.size()));
    Norm estimate;
    for (size_t i = 0; i < targets.size(); ++i) {
      const double miss =
          std::abs(vectors.potentials[v][targets[i]] - exact[i]) - roundingShare * growth * rows.norms[i];
      if (std::isnan(miss)) return std::numeric_limits<double>::infinity();
      if (miss > 0) estimate.add(miss / std::max({size, rows.spreads[i], std::abs(exact[i])}));
    }
    worst = std::max(worst, caution * estimate.value() / rootOfCount);
  }
  return worst;
}

SkeletonAudit::SkeletonAudit(Job& job, const Points& points, const KernelMatrix& matrix)
    : job_(job),
      wholeRows_(job, matrix, typicalSlots(points.targets(), auditedRows, 0), everySlot(job, points.sources)),
      grid_(job, matrix, gridLines(points.targets(), 1, std::vector<uint32_t>()),
            gridLines(points.sources, 2, Array<uint32_t>(job.budget()))),
      rowSize_(lowerQuartile(wholeRows_.rows.spreads)) {}

double SkeletonAudit::errorOf(const CompressedKernel& kernel) const {
  // A row of the grid misses most of the large entries near the diagonal, so it is measured by the whole rows.
  const double sizePerSource = rowSize_ / std::sqrt(static_cast<double>(wholeRows_.sources.size()));
  return std::max(wholeRows_.errorOf(job_, kernel, sizePerSource), grid_.errorOf(job_, kernel, sizePerSource));
}

}  // namespace fmm
