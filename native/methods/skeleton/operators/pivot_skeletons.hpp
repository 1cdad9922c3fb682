// Skeletons for the blocks of a Partition.
//
// Around a rough kernel no distant point tells about the next, so the proxies are not drawn at random. They are the
// pivots of the admissible blocks of a box and of its ancestors, which span those blocks. On the way down the tree
// each box thins them to as many as its rank, so that their number does not grow with the depth. The skeletons are
// then chosen on the way up, as for a smooth kernel.
#pragma once

#include "methods/skeleton/operators/partition.hpp"
#include "methods/skeleton/operators/skeletons.hpp"

namespace fmm {

/// Fills the skeletons of one side. Throws Failure::memoryLimit as soon as it is clear that their couplings cannot fit.
void findSkeletons(Job& job, const Tree& tree, const Partition& partition, const KernelMatrix& matrix, Skeletons& own);

}  // namespace fmm
