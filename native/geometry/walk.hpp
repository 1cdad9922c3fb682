#pragma once

#include "geometry/tree.hpp"

namespace fmm {

/// A value for each box: `ofLeaf(box)` for a leaf, and its children's folded by `merge(value, child)` for the others.
template <class Value, class OfLeaf, class Merge>
Array<Value> foldTree(Job& job, const Tree& tree, OfLeaf ofLeaf, Merge merge) {
  Array<Value> values(tree.boxes.size(), job.budget());
  for (int level = tree.depth(); level >= 0; --level) {
    const Range boxes = tree.levels[level];
    job.forEachBlock(boxes.size(), 256, [&](Range block) {
      for (BoxIndex index = boxes.begin + block.begin; index < boxes.begin + block.end; ++index) {
        const Box& box = tree.boxes[index];
        Value value = box.isLeaf() ? ofLeaf(index) : values[box.children.begin];
        for (BoxIndex child = box.children.begin + 1; child < box.children.end; ++child) merge(value, values[child]);
        values[index] = value;
      }
    });
  }
  return values;
}

/// Visits boxes in the order of their points, and enters those for which `enter(box)` holds.
template <class Enter>
void walkTree(const Tree& tree, Enter&& enter, BoxIndex box = 0) {
  if (!enter(box)) return;
  const Range children = tree.boxes[box].children;
  for (BoxIndex child = children.begin; child < children.end; ++child) walkTree(tree, enter, child);
}

}  // namespace fmm
