// The stored blocks of the kernel: between the skeletons of the boxes in each other's lists, and within each leaf.
#pragma once

#include "methods/skeleton/operators/partition.hpp"
#include "methods/skeleton/operators/skeletons.hpp"

namespace fmm {

class Couplings {
 public:
  /// If `outgoing` and `incoming` are one object, the kernel is symmetric, and each block also serves as its transpose.
  Couplings(Job& job, const Tree& tree, const Lists& lists, const KernelMatrix& matrix, const Skeletons& outgoing,
            const Skeletons& incoming);
  /// The same for the blocks of a rough kernel.
  Couplings(Job& job, const Tree& tree, const Partition& partition, const KernelMatrix& matrix,
            const Skeletons& outgoing, const Skeletons& incoming);

  size_t entries() const { return entries_; }
  size_t mirrorSize() const { return mirrorSize_; }

  /// Adds to the incoming vectors.
  void add(Job& job, const Products& products, const WorkVectors& work) const;

 private:
  struct Mirror {
    Range to;
    size_t from;
  };

  Couplings(Job& job, bool symmetric);
  void layOut();
  void listBlocks(Job& job, const Tree& tree, const Lists& lists, const Skeletons& outgoing, const Skeletons& incoming);
  void addPair(Range to, Range from);
  void addSelf(Range targets, Range sources);
  void addBlocks(Range to, Range from, bool mirrored);
  void fill(Job& job, const KernelMatrix& matrix, const Skeletons& outgoing, const Skeletons& incoming);

  bool symmetric_;
  Array<Coupling> blocks_;
  Array<Mirror> mirrors_;
  /// Runs of blocks and of mirrors. No two runs write to the same place.
  std::vector<std::span<const Coupling>> blockTasks_;
  std::vector<std::span<const Mirror>> mirrorTasks_;
  Array<double> values_;
  size_t entries_ = 0, mirrorSize_ = 0;
};

}  // namespace fmm
