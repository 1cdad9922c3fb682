#include "methods/skeleton/operators/box_samples.hpp"

#include "methods/skeleton/operators/sampled_blocks.hpp"

namespace fmm {
namespace {

/// The slots of the points that reach farthest along each axis and each diagonal, in both directions. A surface that
/// only clips the box cuts off one of these first.
Array<uint32_t> extremesOf(Job& job, const PointSet& set, std::span<const uint32_t> pool) {
  const size_t dim = set.coordinates.planes(), directions = dim == 1 ? 3 : dim == 2 ? 9 : 27;
  Array<uint32_t> extremes(job.budget());
  for (size_t direction = 0; direction < directions; ++direction) {
    if (direction == directions / 2) continue;
    const auto reachOf = [&](uint32_t slot) {
      double reach = 0;
      for (size_t axis = 0, digits = direction; axis < dim; ++axis, digits /= 3)
        reach += (static_cast<double>(digits % 3) - 1) * (set.coordinates[axis][slot] - set.coordinates[axis][pool[0]]);
      return reach;
    };
    extremes.push_back(std::ranges::max(pool, {}, reachOf));
  }
  sortDistinct(extremes);
  return extremes;
}

Array<SampleCell> cellsAmong(Job& job, const PointSet& set, std::span<const uint32_t> pool, size_t count) {
  Array<SampleCell> cells(job.budget());
  cells.reserve(std::min(count, pool.size()));
  if (pool.size() <= count) {
    for (const uint32_t slot : pool) cells.push_back({slot, slot});
    return cells;
  }
  const Array<uint32_t> extremes = extremesOf(job, set, pool);
  Array<double> distances(pool.size(), infinity, job.budget());
  Array<uint32_t> nearest(pool.size(), 0, job.budget());
  while (cells.size() < count) {
    const auto farthest = std::ranges::max_element(distances);
    if (*farthest == 0) break;
    const uint32_t centre =
        cells.size() < extremes.size() ? extremes[cells.size()] : pool[farthest - distances.begin()];
    for (size_t i = 0; i < pool.size(); ++i) {
      const double distance = distanceBetween(set, pool[i], centre);
      if (distance >= distances[i]) continue;
      distances[i] = distance;
      nearest[i] = static_cast<uint32_t>(cells.size());
    }
    cells.push_back({centre, centre});
  }
  // The twin is the member farthest from the centre, so that the two fill the cell as well as two points can.
  std::vector<double> radii(cells.size(), 0.0);
  for (size_t i = 0; i < pool.size(); ++i) {
    if (distances[i] <= radii[nearest[i]]) continue;
    radii[nearest[i]] = distances[i];
    cells[nearest[i]].twin = pool[i];
  }
  return cells;
}

Array<uint32_t> slotsIn(Job& job, Range points) {
  Array<uint32_t> slots(job.budget());
  appendSpread(slots, points, points.size());
  return slots;
}

}  // namespace

double distanceBetween(const PointSet& set, uint32_t a, uint32_t b) {
  double distance = 0;
  for (size_t axis = 0; axis < set.coordinates.planes(); ++axis)
    distance = std::max(distance, std::abs(set.coordinates[axis][a] - set.coordinates[axis][b]));
  return distance;
}

Array<SampleCell> cellsOf(Job& job, const PointSet& set, Range points, size_t count) {
  return cellsAmong(job, set, slotsIn(job, points), count);
}

BoxSample::BoxSample(Job& job, std::span<const SampleCell> cells, std::span<const uint32_t> further)
    : slots(job.budget()) {
  for (const SampleCell cell : cells) {
    folds[0].push_back(static_cast<uint32_t>(slots.size()));
    slots.push_back(cell.centre);
  }
  folds[1] = folds[0];
  for (size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].twin == cells[i].centre) continue;
    folds[1][i] = static_cast<uint32_t>(slots.size());
    slots.push_back(cells[i].twin);
  }
  Array<uint32_t> taken = slots;
  std::ranges::sort(taken);
  std::ranges::set_difference(further, taken, std::back_inserter(slots));
}

BoxSamples::BoxSamples(Job& job, const Tree& tree, const PointSet& set, Side side, size_t cellsPerBox,
                       Array<uint32_t> gridLines)
    : job_(job),
      tree_(tree),
      side_(side),
      cells_(tree.boxes.size(), Array<SampleCell>(job.budget()), job.budget()),
      gridLines_(std::move(gridLines)) {
  for (int level = tree.depth(); level >= 0; --level) {
    job.forEach(tree.levels[level].size(), [&](size_t i) {
      const size_t b = tree.levels[level].begin + i;
      const Box& box = tree.boxes[b];
      Array<uint32_t> pool = slotsIn(job, box.isLeaf() ? box.*side : Range{});
      for (BoxIndex c = box.children.begin; c < box.children.end; ++c) {
        for (const SampleCell cell : cells_[c]) pool.insert(pool.end(), {cell.centre, cell.twin});
      }
      sortDistinct(pool);
      cells_[b] = cellsAmong(job, set, pool, cellsPerBox);
    });
  }
}

std::span<const uint32_t> BoxSamples::gridLinesIn(BoxIndex box) const {
  const Range points = tree_.boxes[box].*side_;
  return {std::ranges::lower_bound(gridLines_, points.begin), std::ranges::lower_bound(gridLines_, points.end)};
}

BoxSample BoxSamples::of(BoxIndex box) const {
  if (tree_.boxes[box].isLeaf()) return {job_, cells_[box], slotsIn(job_, tree_.boxes[box].*side_)};
  return {job_, cells_[box], gridLinesIn(box)};
}

}  // namespace fmm
