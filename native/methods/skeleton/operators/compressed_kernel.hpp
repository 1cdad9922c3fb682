#pragma once

#include "base/stopwatch.hpp"
#include "methods/skeleton/operators/couplings.hpp"

namespace fmm {

/// The kernel's matrix as interpolations up the tree, couplings across it, and interpolations down again.
/// On a tree of one box, that is the dense matrix.
class CompressedKernel {
 public:
  /// For a kernel that is smooth between all boxes that do not touch. It adds to `clues`, and may throw Incompressible.
  CompressedKernel(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix, bool symmetric,
                   CompressionGoal goal, Clues* clues = nullptr);
  /// For a rough one.
  CompressedKernel(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix,
                   const Partition& partition);

  /// The length of a plane of charges or of potentials, with the room for the skeletons behind the points.
  size_t vectorLength(Side side) const { return side == &Box::sources ? outgoingSize_ : incomingSize_; }

  /// A plane of `charges` starts with the charges, and one of `potentials` ends up starting with the potentials.
  void multiply(Job& job, WritePlanes charges, WritePlanes potentials, size_t inputs, Stopwatch& watch) const;

  size_t largestRank() const { return largestRank_; }
  size_t entries() const { return couplings_->entries(); }

 private:
  using StageProduct = decltype(Products::project);
  void keepStages(Skeletons& outgoing, Skeletons& incoming);
  void runStage(Job& job, const Stage& stage, StageProduct product, const WorkVectors& work) const;

  /// `incoming_` is empty if `outgoing_` serves for both.
  std::vector<Stage> outgoing_, incoming_;
  std::optional<Couplings> couplings_;
  bool symmetric_;
  size_t outgoingSize_ = 0, incomingSize_ = 0, largestRank_ = 0, mostCandidates_ = 0;
};

}  // namespace fmm
