// The two passes of the fast multipole method, for any dimension and representation. Each box is written by one task
// alone, so neither pass needs a lock.
#pragma once

#include "expansions/representation.hpp"
#include "tree/lists.hpp"

namespace fmm {

class FarField {
 public:
  static constexpr int firstLevel = Lists::firstSeparatedLevel;

  FarField(Job& job, const Tree& tree, const Lists& lists, const Representation& representation);

  /// Forms the multipole expansions of the leaves, and merges them up the tree.
  void upward(const FieldArrays& arrays);
  /// Gathers each box's local expansion from its parent and its V and X lists. At a leaf, evaluates it and the W list.
  void downward(const FieldArrays& arrays);

 private:
  struct Worker;

  /// Calls `body(worker, boxes)` for blocks of one level's boxes, in parallel.
  void forEachBlock(int level, const FieldArrays& arrays, const std::function<void(Worker&, Range)>& body);
  void gatherMultipoles(Worker& worker, int level, Range boxes);
  void gatherLocals(Worker& worker, int level, Range boxes);
  void finishBoxes(Worker& worker, int level, Range boxes);

  Job& job_;
  const Tree& tree_;
  const Lists& lists_;
  const Representation& representation_;
  Array<double> storage_;
  /// Null where there is none. A leaf's local expansion is not kept: it lives in a worker's scratch space.
  Array<double*> multipoles_, locals_;
};

/// How often each offset occurs in the V lists of a level.
ByOffset<uint64_t> countTransfers(Job& job, const Tree& tree, const Lists& lists, int level);

}  // namespace fmm
