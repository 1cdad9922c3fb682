#include "skeleton/sparse_check.hpp"

#include "base/norm.hpp"
#include "skeleton/sampled_blocks.hpp"

namespace fmm {
namespace {

/// Children get equal shares, and one with too few points leaves the rest of its share to the fuller ones.
void appendBySpace(const Tree& tree, const Box& box, Side side, size_t count, Array<uint32_t>& slots) {
  if (box.isLeaf() || count < 2 || (box.*side).size() <= count) return appendSpread(slots, box.*side, count);
  std::vector<const Box*> children;
  for (BoxIndex c = box.children.begin; c < box.children.end; ++c) children.push_back(&tree.boxes[c]);
  std::ranges::stable_sort(children, {}, [&](const Box* child) { return (child->*side).size(); });
  const size_t end = slots.size() + count;
  for (size_t i = 0; i < children.size(); ++i)
    appendBySpace(tree, *children[i], side, Job::blocksIn(end - slots.size(), children.size() - i), slots);
}

/// The block has about three entries for each point, which is 1% of a plan's.
Array<uint32_t> spreadBySpace(Job& job, const Tree& tree, Side side) {
  const double count = std::max(64.0, std::sqrt(3.0 * (tree.boxes[0].*side).size()));
  Array<uint32_t> slots(job.budget());
  appendBySpace(tree, tree.boxes[0], side, static_cast<size_t>(count), slots);
  return slots;
}

}  // namespace

double errorWhereSparse(Job& job, const Tree& tree, const KernelMatrix& matrix, const CompressedKernel& kernel,
                        double rowSize) {
  // Even points have leaves on two or three levels.
  if (std::ranges::find_if(tree.boxes, &Box::isLeaf)->level + 2 >= tree.depth()) return 0;
  const Array<uint32_t> targets = spreadBySpace(job, tree, &Box::targets),
                        sources = spreadBySpace(job, tree, &Box::sources);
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
