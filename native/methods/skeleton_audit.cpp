#include "methods/skeleton_audit.hpp"

#include <limits>

#include "base/sampling.hpp"
#include "methods/probes.hpp"

namespace fmm {
namespace {

constexpr size_t auditedRows = 32, randomVectors = 3;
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

}  // namespace

SkeletonAudit::SkeletonAudit(Job& job, const Points& points, const KernelMatrix& matrix)
    : job_(job),
      targets_(typicalSlots(points.targets(), auditedRows, 0)),
      charges_(testCharges(job, points.sources.slots())),
      rows_(job, matrix, targets_, charges_.points(), charges_.view(), charges_.planes()),
      rowSize_(lowerQuartile(rows_.spreads)) {}

double SkeletonAudit::errorOf(const CompressedKernel& kernel) const {
  CompressedKernel::Vectors vectors = kernel.makeVectors(job_, charges_.planes());
  for (size_t v = 0; v < charges_.planes(); ++v) std::copy_n(charges_[v], charges_.points(), vectors.charges[v]);
  Stopwatch unread;
  kernel.multiply(job_, vectors, unread);

  double worst = 0;
  const double rootOfCount = std::sqrt(static_cast<double>(targets_.size()));
  for (size_t v = 0; v < charges_.planes(); ++v) {
    const std::span exact(rows_.products[v], targets_.size());
    const double size = std::max(rowSize_, normOf(exact) / rootOfCount);
    // Equal charges add up the rounding errors of the entries, where random ones average them.
    const double growth = v < randomVectors ? 1 : std::sqrt(static_cast<double>(charges_.points()));
    Norm estimate;
    for (size_t i = 0; i < targets_.size(); ++i) {
      const double miss =
          std::abs(vectors.potentials[v][targets_[i]] - exact[i]) - roundingShare * growth * rows_.norms[i];
      if (miss > 0) estimate.add(miss / std::max(size, rows_.spreads[i]));
    }
    worst = std::max(worst, caution * estimate.value() / rootOfCount);
  }
  return worst;
}

}  // namespace fmm
