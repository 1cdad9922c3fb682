#include "geometry/lists.hpp"

namespace fmm {
namespace {

/// A place around a box is a base-3 number with one digit for each axis: below, level, above.
struct Place {
  Step step;
  /// A child of the box there touches the middle box if `octant & facingMask` equals `facingOctant`.
  unsigned facingMask, facingOctant;
};

constexpr std::array<Place, 27> placesIn(int dim) {
  std::array<Place, 27> places{};
  for (int index = 0; index < 27; ++index) {
    std::array<int, 3> step{};
    for (int axis = 0, digits = index; axis < dim; ++axis, digits /= 3) {
      step[axis] = digits % 3 - 1;
      if (step[axis] != 0) places[index].facingMask |= 1U << axis;
      if (step[axis] < 0) places[index].facingOctant |= 1U << axis;
    }
    places[index].step = {step[0], step[1], step[2]};
  }
  return places;
}

constexpr std::array<Place, 27> placesByDim[] = {{}, placesIn(1), placesIn(2), placesIn(3)};
constexpr size_t placeCounts[] = {1, 3, 9, 27};

}  // namespace

Lists::Lists(Job& job, const Tree& tree, uint32_t directLimit)
    : tree_(tree),
      directLimit_(directLimit),
      places_(placeCounts[tree.dim]),
      neighbours_(tree.boxes.size() * places_, job.budget()) {
  for (size_t place = 0; place < places_; ++place)
    neighbours_[place] = tree.domain->rootIsNeighbourAt(placesByDim[tree.dim][place].step) ? 0 : noBox;
  for (const Range level : tree.levels) {
    job.forEachBlock(level.size(), 4096 / places_, [&](Range block) {
      for (BoxIndex b = level.begin + block.begin; b < level.begin + block.end; ++b) findNeighbours(b);
    });
  }
}

void Lists::findNeighbours(BoxIndex parent) {
  const Range children = tree_.boxes[parent].children;
  if (children.empty()) return;
  const auto& places = placesByDim[tree_.dim];
  // What covers each child-sized cell of the parent's surroundings.
  ByStep<BoxIndex> cells;
  for (size_t place = 0; place < places_; ++place) {
    const BoxIndex neighbour = around(parent)[place];
    const Range itsChildren = neighbour == noBox ? Range{} : tree_.boxes[neighbour].children;
    const Step corner = places[place].step + places[place].step;
    for (int octant = 0; octant < 1 << tree_.dim; ++octant) {
      cells[corner + stepToOctant(octant)] = itsChildren.empty() ? neighbour : noBox;
    }
    for (BoxIndex c = itsChildren.begin; c < itsChildren.end; ++c)
      cells[corner + stepToOctant(tree_.boxes[c].octant)] = c;
  }
  for (BoxIndex c = children.begin; c < children.end; ++c) {
    const Step own = stepToOctant(tree_.boxes[c].octant);
    for (size_t place = 0; place < places_; ++place) neighbours_[c * places_ + place] = cells[own + places[place].step];
  }
}

void Lists::findCousins(BoxIndex parent, std::vector<Cousin>& cousins, Side side) const {
  cousins.clear();
  for (size_t place = 0; place < places_; ++place) {
    const BoxIndex neighbour = around(parent)[place];
    if (neighbour == noBox) continue;
    const Step step = placesByDim[tree_.dim][place].step, corner = step + step;
    const Range children = tree_.boxes[neighbour].children;
    for (BoxIndex c = children.begin; c < children.end; ++c) {
      if (!(tree_.boxes[c].*side).empty()) cousins.push_back({c, corner + stepToOctant(tree_.boxes[c].octant)});
    }
  }
}

void Lists::descend(BoxIndex box, unsigned place, UWXLists& lists, Side side) const {
  const Box& touching = tree_.boxes[box];
  if ((touching.*side).empty()) return;
  if (touching.isLeaf()) return lists.u.push_back(box);
  const Place& where = placesByDim[tree_.dim][place];
  for (BoxIndex c = touching.children.begin; c < touching.children.end; ++c) {
    const Box& child = tree_.boxes[c];
    if ((child.octant & where.facingMask) == where.facingOctant) {
      descend(c, place, lists, side);
    } else if (!(child.*side).empty()) {
      (child.isLeaf() && (child.*side).size() <= directLimit_ ? lists.u : lists.w).push_back(c);
    }
  }
}

void Lists::findUWX(BoxIndex index, UWXLists& lists, Side side) const {
  lists.u.clear();
  lists.w.clear();
  lists.x.clear();
  const Box& box = tree_.boxes[index];
  if (box.parent == noBox) return;

  // Every coarser leaf that matters touches the parent. One leaf can cover several places.
  const auto own = around(index), parents = around(box.parent);
  const bool small = box.isLeaf() && directLimit_ > 0 && box.targets.size() <= directLimit_;
  for (auto coarser = parents.begin(); coarser != parents.end(); ++coarser) {
    if (*coarser == noBox || !tree_.boxes[*coarser].isLeaf() || (tree_.boxes[*coarser].*side).empty()) continue;
    if (std::find(parents.begin(), coarser, *coarser) != coarser) continue;
    if (!small && std::ranges::find(own, *coarser) == own.end()) {
      lists.x.push_back(*coarser);
    } else if (box.isLeaf()) {
      lists.u.push_back(*coarser);
    }
  }

  if (!box.isLeaf()) return;
  const BoxIndex firstOfLevel = tree_.levels[box.level].begin;
  for (unsigned place = 0; place < places_; ++place) {
    if (own[place] != noBox && own[place] >= firstOfLevel && own[place] != index)
      descend(own[place], place, lists, side);
  }
}

}  // namespace fmm
