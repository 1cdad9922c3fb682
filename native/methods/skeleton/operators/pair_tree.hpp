// A tree of pairs of boxes, which can be refined anywhere and in any order. The children of a pair are the pairs of its
// boxes' children, and a leaf stands for its own children.
#pragma once

#include "methods/skeleton/operators/sampled_blocks.hpp"

namespace fmm {

struct PairOfBoxes {
  BoxIndex target, source;
  bool operator==(const PairOfBoxes&) const = default;
};

/// Along the axis on which it is widest. It is negative if they overlap.
double gapBetween(const Tree& tree, PairOfBoxes pair);
/// Also true of a box and itself.
bool touch(const Tree& tree, PairOfBoxes pair);
/// The two leaves that hold an entry.
PairOfBoxes leavesAround(const Tree& tree, Entry entry);

class PairTree {
 public:
  using Node = uint32_t;

  /// It starts with the root and itself, as node 0. If `symmetric`, a pair and its transpose are one node.
  PairTree(Job& job, const Tree& tree, bool symmetric);

  /// New nodes get the next numbers.
  size_t size() const { return nodes_.size(); }
  PairOfBoxes operator[](Node node) const { return nodes_[node].pair; }
  bool isSplit(Node node) const { return !nodes_[node].children.empty(); }
  bool joinsLeaves(PairOfBoxes pair) const {
    return tree_.boxes[pair.target].isLeaf() && tree_.boxes[pair.source].isLeaf();
  }

  /// Does nothing to a pair of leaves, or to one that is split already.
  void split(Node node);
  /// Splits the node and its neighbours, and whatever larger pairs hold these.
  void splitWithBuffer(Node node);
  /// The same for every pair from this node down that holds the entry.
  void isolate(Node node, Entry entry);

 private:
  struct Pair {
    PairOfBoxes pair;
    Range children;
    bool buffered;
  };

  PairOfBoxes ordered(PairOfBoxes pair) const;
  int levelOf(PairOfBoxes pair) const {
    return std::max(tree_.boxes[pair.target].level, tree_.boxes[pair.source].level);
  }
  /// The pair's node, for which its ancestors are split.
  Node reach(PairOfBoxes pair);
  /// The boxes that touch one of a pair on `level`, and itself: those of its own level, and coarser leaves.
  std::span<const BoxIndex> around(const BoxIndex& box, int level) const;

  const Tree& tree_;
  bool symmetric_;
  Array<Pair> nodes_;
  Array<BoxIndex> neighbours_;
  Array<size_t> neighbourStarts_;
};

}  // namespace fmm
