#include "skeleton/sparse_check.hpp"

#include <limits>

#include "base/norm.hpp"
#include "skeleton/box_samples.hpp"
#include "skeleton/sampled_blocks.hpp"

namespace fmm {
namespace {

/// By priority sampling: a point's chance goes with the square of its distance from those beside it on the Morton
/// curve.
Array<uint32_t> pickBySpacing(Job& job, const PointSet& set, size_t count) {
  Array<std::pair<double, uint32_t>> priorities(set.slots(), job.budget());
  job.forEachBlock(set.slots(), pointsPerTask, [&](Range block) {
    for (uint32_t slot = block.begin; slot < block.end; ++slot) {
      const uint32_t before = std::max(slot, 1U) - 1, after = std::min(slot + 1, set.all().end - 1);
      const double spacing = distanceBetween(set, before, slot) + distanceBetween(set, slot, after);
      priorities[slot] = {-spacing / std::sqrt(fixedUniform(slot, 1)), slot};
    }
  });
  Array<uint32_t> slots(std::min(count - count / 4, priorities.size()), job.budget());
  std::ranges::partial_sort(priorities, priorities.begin() + std::ssize(slots));
  for (size_t i = 0; i < slots.size(); ++i) slots[i] = priorities[i].second;
  // A quarter go by number, since a cut-off around a stray point can run through the dense core.
  appendSpread(slots, set.all(), count / 4);
  sortDistinct(slots);
  return slots;
}

}  // namespace

double errorWhereSparse(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix,
                        const CompressedKernel& kernel, double rowSize) {
  // Even points have leaves on two or three levels.
  if (std::ranges::find_if(tree.boxes, &Box::isLeaf)->level + 2 >= tree.depth()) return 0;
  // Where typical rows vanish, a handful of entries can carry the whole sum, and no sample vouches for those.
  if (rowSize == 0) return std::numeric_limits<double>::infinity();
  // A plan asks for three to eight times the entries that it stores, and for about a million at least. This adds 1 or
  // 2%.
  const auto count = static_cast<size_t>(std::max(144.0, std::sqrt(static_cast<double>(kernel.entries()) / 32)));
  const Array<uint32_t> targets = pickBySpacing(job, points.targets(), count),
                        sources = pickBySpacing(job, points.sources, count);
  Array<double> values(targets.size() * sources.size(), job.budget());
  const EntryBlock block{targets, sources, values.data(), sources.size(), 1};
  matrix.fill({&block, 1});

  CompressedKernel::Vectors vectors = kernel.makeVectors(job, 1);
  double* charges = vectors.charges[0];
  std::fill_n(charges, vectors.charges.points(), 0.0);
  for (const uint32_t slot : sources) charges[slot] = fixedUniform(slot, 0) < 0.5 ? -1 : 1;
  Stopwatch unread;
  kernel.multiply(job, vectors.charges.view(), vectors.potentials.view(), 1, unread);

  Norm miss;
  for (size_t i = 0; i < targets.size(); ++i) {
    double exact = 0;
    for (size_t j = 0; j < sources.size(); ++j) exact += block.at(i, j) * charges[sources[j]];
    miss.add(vectors.potentials[0][targets[i]] - exact);
  }
  const double size = std::max(normOf(values), rowSize * std::sqrt(static_cast<double>(targets.size())));
  return miss.value() > 0 ? miss.value() / size : 0;
}

}  // namespace fmm
