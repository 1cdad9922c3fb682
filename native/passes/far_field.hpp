// The two passes of the fast multipole method, for any dimension and representation. Each box is written by one task
// alone, so neither pass needs a lock.
#pragma once

#include "base/stopwatch.hpp"
#include "expansions/representation.hpp"
#include "kernels/pair_sum.hpp"
#include "passes/interactions.hpp"

namespace fmm {

class FarField {
 public:
  FarField(Job& job, const Tree& tree, const Interactions& lists, const Representation& representation);

  /// Adds the far field of each input in turn. Each is one stage of the job's progress.
  void add(Quantities quantities, const PairArrays& arrays, Stopwatch& watch);

 private:
  struct Worker;

  /// Forms the multipole expansions of the leaves, and merges them up the tree.
  void upward(const FieldArrays& arrays);
  /// Gathers each box's local expansion from its parent and its V and X lists. At a leaf, evaluates it and the W list.
  void downward(const FieldArrays& arrays);

  /// Calls `body(worker, boxes)` for blocks of one level's boxes, in parallel.
  void forEachBlock(int level, const FieldArrays& arrays, const std::function<void(Worker&, Range)>& body);
  void gatherMultipoles(Worker& worker, int level, Range boxes);
  void gatherLocals(Worker& worker, int level, Range boxes);
  void finishBoxes(Worker& worker, int level, Range boxes);

  Job& job_;
  const Tree& tree_;
  const Interactions& lists_;
  const Representation& representation_;
  int firstLevel_;
  Array<double> storage_;
  /// Null where there is none. A leaf's local expansion is not kept: it lives in a worker's scratch space.
  Array<double*> multipoles_, locals_;
};

}  // namespace fmm
