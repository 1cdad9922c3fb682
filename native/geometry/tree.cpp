#include "geometry/tree.hpp"

#include "geometry/growth.hpp"
#include "geometry/morton.hpp"

namespace fmm {
namespace {

/// The sources or the targets while the tree grows. Until the end, a box's ranges index `sorted_`.
class GrowingSide {
 public:
  GrowingSide(Job& job, const Cloud& cloud, const Normalisation& normalise, Side member, uint32_t capacity)
      : job_(job),
        cloud_(cloud),
        normalise_(normalise),
        member_(member),
        capacity_(capacity),
        sorted_(cloud.size(), job.budget()),
        piles_(job.budget()) {
    job.forEachBlock(cloud.size(), pointsPerTask, [&](Range block) {
      for (uint32_t i = block.begin; i < block.end; ++i) sorted_[i] = {0, i};
    });
  }

  /// Whether the box has too many points of this side that a split could part.
  bool overfills(const Box& box) const { return (box.*member_).size() > capacity_ && !isPile(box); }

  /// Gives fresh keys to the points of these boxes.
  void sort(const Tree& tree, std::span<const BoxIndex> boxes) {
    const auto isLarge = [&](BoxIndex b) { return pointsOf(tree.boxes[b]).size() > mostPointsSortedAlone; };
    for (const BoxIndex b : boxes) {
      if (isLarge(b)) sortWithin(job_, tree.cubes[b], cloud_, normalise_, pointsOf(tree.boxes[b]));
    }
    job_.forEach(boxes.size(), [&](size_t i) {
      if (!isLarge(boxes[i])) sortFewWithin(tree.cubes[boxes[i]], cloud_, normalise_, pointsOf(tree.boxes[boxes[i]]));
    });
  }

  /// Moves the leading points of `rest` that lie in the child's octant to the child.
  void moveToChild(Box& rest, Box& child) {
    const auto points = pointsOf(rest);
    const int dim = cloud_.dim, depth = rest.level % levelsPerKey(dim);
    const bool any = !points.empty() && octantIn(points.front().key, dim, depth) == child.octant;
    Range& left = rest.*member_;
    child.*member_ = {left.begin, left.begin + static_cast<uint32_t>(any ? runOfFirstOctant(points, dim, depth) : 0)};
    left.begin = (child.*member_).end;
  }

  void noteLeaf(const Box& leaf, bool couldSplit) {
    if ((leaf.*member_).size() > capacity_ && (couldSplit || isPile(leaf))) piles_.push_back(leaf.*member_);
  }

  PointSet finish(Tree& tree) { return settlePoints(job_, cloud_, normalise_, sorted_, piles_, member_, tree); }

 private:
  std::span<KeyedPoint> pointsOf(const Box& box) {
    return {sorted_.data() + (box.*member_).begin, (box.*member_).size()};
  }

  bool isPile(const Box& box) const {
    const KeyedPoint *first = &sorted_[(box.*member_).begin], *last = &sorted_[(box.*member_).end - 1];
    const auto at = [&](const KeyedPoint& point) { return &cloud_.values[size_t{point.index} * cloud_.dim]; };
    return first->key == last->key && std::all_of(first, last, [&](const KeyedPoint& point) {
             return std::equal(at(point), at(point) + cloud_.dim, at(*last));
           });
  }

  Job& job_;
  const Cloud& cloud_;
  const Normalisation& normalise_;
  Side member_;
  uint32_t capacity_;
  Array<KeyedPoint> sorted_;
  Array<Range> piles_;
};

void split(Tree& tree, BoxIndex parent, std::span<GrowingSide> sides) {
  Box rest = tree.boxes[parent];
  const BoxIndex first = nextBox(tree);
  for (int octant = 0; octant < 1 << tree.dim; ++octant) {
    Box child{{}, {}, {}, parent, static_cast<uint16_t>(rest.level + 1), static_cast<uint8_t>(octant)};
    for (GrowingSide& side : sides) side.moveToChild(rest, child);
    if (child.sources.empty() && child.targets.empty()) continue;
    tree.boxes.push_back(child);
    tree.cubes.push_back(octantOf(tree.cubes[parent], octant, tree.dim));
  }
  tree.boxes[parent].children = {first, static_cast<BoxIndex>(tree.boxes.size())};
}

}  // namespace

void Tree::cutBelow(int level) {
  levels.resize(level + 1);
  boxes.resize(levels.back().end);
  cubes.resize(levels.back().end);
  for (BoxIndex b = levels.back().begin; b < boxes.size(); ++b) boxes[b].children = {};
}

Array<BoxIndex> leavesOf(Job& job, const Tree& tree) {
  Array<BoxIndex> leaves(job.budget());
  for (std::vector<BoxIndex> stack{0}; !stack.empty();) {
    const Box& box = tree.boxes[stack.back()];
    if (box.isLeaf()) leaves.push_back(stack.back());
    stack.pop_back();
    for (BoxIndex child = box.children.end; child > box.children.begin;) stack.push_back(--child);
  }
  return leaves;
}

Array<BoxIndex> leavesWithTargets(Job& job, const Tree& tree) {
  Array<BoxIndex> leaves = leavesOf(job, tree);
  std::erase_if(leaves, [&](BoxIndex leaf) { return tree.boxes[leaf].targets.empty(); });
  return leaves;
}

Points buildTree(Job& job, const Cube& root, LeafCapacity capacity, const Cloud& sources, const Cloud* targets,
                 Tree& tree, int leastDepth) {
  const Normalisation& normalise = tree.domain->normalise;
  std::vector<GrowingSide> sides;
  sides.emplace_back(job, sources, normalise, &Box::sources, capacity.sources);
  if (targets) sides.emplace_back(job, *targets, normalise, &Box::targets, capacity.targets);

  plantRoot(sources, targets, tree);
  tree.cubes.push_back(root);

  Array<BoxIndex> overfull(job.budget());
  for (Range level{0, 1}; !level.empty(); level = {level.end, static_cast<BoxIndex>(tree.boxes.size())}) {
    tree.levels.push_back(level);
    overfull.clear();
    const bool canSplit = tree.cubes[level.begin].width / 2 >= capacity.leastWidth;
    for (BoxIndex b = level.begin; b < level.end; ++b) {
      if (tree.depth() < leastDepth || (canSplit && std::ranges::any_of(sides, [&](const GrowingSide& side) {
                                          return side.overfills(tree.boxes[b]);
                                        }))) {
        overfull.push_back(b);
      } else {
        for (GrowingSide& side : sides) side.noteLeaf(tree.boxes[b], canSplit);
      }
    }
    if (tree.depth() % levelsPerKey(tree.dim) == 0) {
      for (GrowingSide& side : sides) side.sort(tree, overfull);
    }
    for (size_t i = 0; i < overfull.size(); ++i) {
      if (i % 1024 == 0) job.checkpoint();
      split(tree, overfull[i], sides);
    }
  }

  PointSet sorted = sides[0].finish(tree);
  return pairUp(std::move(sorted), targets ? std::optional(sides[1].finish(tree)) : std::nullopt, tree);
}

}  // namespace fmm
