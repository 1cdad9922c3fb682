#include "geometry/kd_tree.hpp"

#include "geometry/growth.hpp"
#include "geometry/hulls.hpp"

namespace fmm {
namespace {

/// The sources or the targets while the tree grows. Until the end, a box's ranges index `points`.
struct KdSide {
  struct Point {
    std::array<double, 3> at;
    uint32_t index;
  };

  KdSide(Job& job, const Cloud& cloud, const Normalisation& normalise, Side member, uint32_t capacity)
      : cloud(cloud), member(member), capacity(capacity), points(cloud.size(), job.budget()) {
    job.forEachBlock(cloud.size(), pointsPerTask, [&](Range block) {
      for (uint32_t i = block.begin; i < block.end; ++i) {
        points[i] = {{}, i};
        for (int axis = 0; axis < cloud.dim; ++axis)
          points[i].at[axis] = normalise(cloud.values[size_t{i} * cloud.dim + axis], axis);
      }
    });
  }

  std::span<Point> of(const Box& box) { return {points.data() + (box.*member).begin, (box.*member).size()}; }

  /// A leaf with more points than its capacity is a pile.
  PointSet finish(Job& job, const Normalisation& normalise, Tree& tree) const {
    Array<KeyedPoint> sorted(points.size(), job.budget());
    std::ranges::transform(points, sorted.begin(), [](const Point& point) { return KeyedPoint{0, point.index}; });
    Array<Range> piles(job.budget());
    for (const Box& box : tree.boxes) {
      if (box.isLeaf() && (box.*member).size() > capacity) piles.push_back(box.*member);
    }
    return settlePoints(job, cloud, normalise, sorted, piles, member, tree);
  }

  const Cloud& cloud;
  Side member;
  uint32_t capacity;
  Array<Point> points;
};

/// Finds a box's cube. If the box is too full, parts its points and returns its lower half.
std::optional<Box> cut(const Box& box, std::span<KdSide> sides, int dim, Cube& cube) {
  Bounds all = Bounds::none();
  bool overfull = false;
  for (KdSide& side : sides) {
    Bounds own = Bounds::none();
    for (const KdSide::Point& point : side.of(box)) {
      for (int axis = 0; axis < 3; ++axis) {
        own.low[axis] = std::min(own.low[axis], point.at[axis]);
        own.high[axis] = std::max(own.high[axis], point.at[axis]);
      }
    }
    overfull = overfull || (side.of(box).size() > side.capacity && own.low != own.high);
    all.include(own);
  }
  cube = enclosingCube(all, dim);
  if (!overfull) return std::nullopt;

  int longest = 0;
  for (int axis = 1; axis < dim; ++axis) {
    if (all.high[axis] - all.low[axis] > all.high[longest] - all.low[longest]) longest = axis;
  }
  // Between neighbouring doubles, the middle can round to either.
  const double middle = std::max(cube.centre[longest].high, std::nextafter(all.low[longest], all.high[longest]));
  Box lower = box;
  for (KdSide& side : sides) {
    const auto points = side.of(box);
    const auto upper = std::partition(points.begin(), points.end(),
                                      [&](const KdSide::Point& point) { return point.at[longest] < middle; });
    (lower.*side.member).end -= static_cast<uint32_t>(points.end() - upper);
  }
  return lower;
}

}  // namespace

Points buildKdTree(Job& job, LeafCapacity capacity, const Cloud& sources, const Cloud* targets, Tree& tree) {
  const Normalisation& normalise = tree.domain->normalise;
  std::vector<KdSide> sides;
  sides.emplace_back(job, sources, normalise, &Box::sources, capacity.sources);
  if (targets) sides.emplace_back(job, *targets, normalise, &Box::targets, capacity.targets);
  plantRoot(sources, targets, tree);

  Array<std::optional<Box>> halves(job.budget());
  for (Range level{0, 1}; !level.empty(); level = {level.end, static_cast<BoxIndex>(tree.boxes.size())}) {
    tree.levels.push_back(level);
    tree.cubes.resize(level.end);
    halves.resize(level.size());
    job.forEach(level.size(), [&](size_t i) {
      halves[i] = cut(tree.boxes[level.begin + i], sides, tree.dim, tree.cubes[level.begin + i]);
    });
    for (BoxIndex b = level.begin; b < level.end; ++b) {
      const std::optional<Box>& lower = halves[b - level.begin];
      if (!lower) continue;
      const Box whole = tree.boxes[b];
      const auto first = nextBox(tree);
      const auto depth = static_cast<uint16_t>(whole.level + 1);
      tree.boxes[b].children = {first, first + 2};
      tree.boxes.push_back({lower->sources, lower->targets, {}, b, depth, 0});
      tree.boxes.push_back(
          {{lower->sources.end, whole.sources.end}, {lower->targets.end, whole.targets.end}, {}, b, depth, 1});
    }
  }

  PointSet sorted = sides[0].finish(job, normalise, tree);
  return pairUp(std::move(sorted), targets ? std::optional(sides[1].finish(job, normalise, tree)) : std::nullopt, tree);
}

}  // namespace fmm
