#include "methods/skeleton/operators/compressed_kernel.hpp"

#include "methods/skeleton/operators/pivot_skeletons.hpp"

namespace fmm {

CompressedKernel::CompressedKernel(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix,
                                   bool symmetric, CompressionGoal goal, Clues* clues)
    : symmetric_(symmetric && points.targetsAreSources()) {
  const Lists lists(job, tree, 0);
  Skeletons outgoing(job, tree, points.sources, &Box::sources);
  std::optional<Skeletons> separate;
  Skeletons& incoming = symmetric_ ? outgoing : separate.emplace(job, tree, points.targets(), &Box::targets);
  Clues unread(job);
  findSkeletons(job, tree, lists, matrix, goal, outgoing, incoming, clues ? *clues : unread);
  couplings_.emplace(job, tree, lists, matrix, outgoing, incoming);
  keepStages(outgoing, incoming);
}

CompressedKernel::CompressedKernel(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix,
                                   const Partition& partition)
    : symmetric_(partition.isSymmetric()) {
  Skeletons outgoing(job, tree, points.sources, &Box::sources);
  findSkeletons(job, tree, partition, matrix, outgoing);
  std::optional<Skeletons> separate;
  if (!symmetric_)
    findSkeletons(job, tree, partition, matrix, separate.emplace(job, tree, points.targets(), &Box::targets));
  Skeletons& incoming = separate ? *separate : outgoing;
  couplings_.emplace(job, tree, partition, matrix, outgoing, incoming);
  keepStages(outgoing, incoming);
}

void CompressedKernel::keepStages(Skeletons& outgoing, Skeletons& incoming) {
  outgoingSize_ = outgoing.slots.size();
  incomingSize_ = incoming.slots.size();
  outgoing_ = std::move(outgoing.stages);
  if (!symmetric_) incoming_ = std::move(incoming.stages);
  for (auto* stages : {&outgoing_, &incoming_}) {
    for (Stage& stage : *stages) {
      stage.maps.shrink_to_fit();
      for (const Interpolation& map : stage.maps) {
        largestRank_ = std::max<size_t>(largestRank_, map.skeleton.size());
        mostCandidates_ = std::max<size_t>(mostCandidates_, map.candidates.size());
      }
    }
  }
}

void CompressedKernel::runStage(Job& job, const Stage& stage, StageProduct product, const WorkVectors& work) const {
  const size_t mapsPerTask = 1 + 65536 / (1 + largestRank_ * mostCandidates_);
  job.forEachBlock(stage.maps.size(), mapsPerTask, [&](Range block) {
    Array<double> scratch(mostCandidates_ + Planes::overrun, job.budget());
    product(std::span(stage.maps).subspan(block.begin, block.size()), work, scratch.data());
  });
}

void CompressedKernel::multiply(Job& job, WritePlanes charges, WritePlanes potentials, size_t inputs,
                                Stopwatch& watch) const {
  const Products products = withActiveIsa([]<Isa isa>() { return productsFor<isa>(); });
  Planes mirrors(job.budget(), inputs, couplings_->mirrorSize());
  const WorkVectors work{charges, potentials, mirrors.view(), static_cast<int>(inputs)};

  for (const Stage& stage : outgoing_) runStage(job, stage, products.project, work);
  watch.lap(Phase::upward);

  job.forEachBlock(incomingSize_, pointsPerTask, [&](Range block) {
    for (size_t input = 0; input < inputs; ++input) std::fill_n(work.incoming[input] + block.begin, block.size(), 0.0);
  });
  couplings_->add(job, products, work);
  watch.lap(Phase::near);

  const std::vector<Stage>& stages = symmetric_ ? outgoing_ : incoming_;
  for (auto stage = stages.rbegin(); stage != stages.rend(); ++stage) runStage(job, *stage, products.interpolate, work);
  watch.lap(Phase::downward);
}

}  // namespace fmm
