#include "methods/halo/ghost_sum.hpp"

#include "base/error.hpp"
#include "base/power_of_two.hpp"
#include "geometry/walk.hpp"
#include "pairs/screen.hpp"
#include "plan/decisions.hpp"

namespace fmm {
namespace {

Vector pointAt(const PointSet& points, size_t slot) {
  Vector point{};
  for (size_t axis = 0; axis < points.coordinates.planes(); ++axis) point[axis] = points.coordinates[axis][slot];
  return point;
}

/// The targets' bounds along the periodic axes of the lattice's frame.
class TargetBrick {
 public:
  TargetBrick(const Lattice& lattice, const PointSet& targets) : lattice_(lattice) {
    for (size_t slot = 0; slot < targets.slots(); ++slot) {
      const Vector along = lattice.inFrame(pointAt(targets, slot));
      bounds_.include({along, along});
    }
  }

  double distanceTo(Vector point) const {
    const Vector along = lattice_.inFrame(point);
    Vector gap{};
    for (int i = 0; i < lattice_.rank; ++i)
      gap[i] = std::max({bounds_.low[i] - along[i], along[i] - bounds_.high[i], 0.0});
    return std::sqrt(gap.square());
  }

 private:
  const Lattice& lattice_;
  Bounds bounds_ = Bounds::none();
};

/// Points in the caller's units.
class CallerNumbers {
 public:
  CallerNumbers(Job& job, const Domain& domain, size_t expected)
      : numbers(job.budget()), domain_(domain), unit_(1 / domain.normalise.factor) {
    numbers.reserve(expected * domain.dim);
  }

  void append(Vector point) {
    for (int axis = 0; axis < domain_.dim; ++axis)
      numbers.push_back(domain_.normalise.origin[axis] + unit_ * point[axis]);
  }

  Array<double> numbers;

 private:
  const Domain& domain_;
  double unit_;
};

}  // namespace

Array<double> GhostSum::findGhosts(Job& job, double reach) {
  const Tree& tree = outer_.tree();
  const UnitCell& cell = *tree.domain->cell;
  const TargetBrick brick(cell.lattice, outer_.points().targets());
  // Fails at once if there is no room for the images that are sure to be within reach, at the least that a source
  // takes.
  const double sure = imageCount({cell.lattice, {}}, {std::max(reach - cell.nearestImage(), 0.0)}) / 2;
  job.budget()->require(static_cast<size_t>(
      std::min(sure * static_cast<double>(tree.boxes[0].sources.size()) * 16 * (tree.dim + 1), 1e18)));
  CallerNumbers ghosts(job, *tree.domain, outer_.points().sources.slots() * 5 / 4);
  for (const Image& image : imagesOf(job, cell, {reach})) {
    // The sources themselves all stay, so that there are some.
    const double within = image.shift == Vector{} ? infinity : reach;
    walkTree(tree, [&](BoxIndex index) {
      const Box& box = tree.boxes[index];
      const auto& [centre, width] = tree.cubes[index];
      if (brick.distanceTo(Vector{centre[0].high, centre[1].high, centre[2].high} + image.shift) > within + width)
        return false;
      if (!box.isLeaf()) return true;
      job.checkpoint();
      for (uint32_t slot = box.sources.begin; slot < box.sources.end; ++slot) {
        const Vector ghost = pointAt(outer_.points().sources, slot) + image.shift;
        if (within < infinity && brick.distanceTo(ghost) > within) continue;
        origins_.push_back(slot);
        ghosts.append(ghost);
      }
      return false;
    });
    if (origins_.size() > maxPoints)
      throw Error(Failure::memoryLimit, "The kernel reaches more than 2e9 periodic images of the sources.");
  }
  return std::move(ghosts.numbers);
}

GhostSum::GhostSum(Job& job, const Plan& outer, Script* script, const EwaldSplit& split, const OpenMethod& method,
                   Stopwatch& watch)
    : outer_(outer), origins_(job.budget()) {
  Options options = outer.options();
  const Cloud ghosts(job, findGhosts(job, split.reach), options.dim, "the periodic images of the sources");
  const PointSet& outerTargets = outer.points().targets();
  CallerNumbers inOrder(job, *outer.tree().domain, outerTargets.slots());
  for (size_t slot = 0; slot < outerTargets.slots(); ++slot) {
    if (slot % (1 << 18) == 0) job.checkpoint();
    inOrder.append(pointAt(outerTargets, slot));
  }
  const Cloud targets(job, inOrder.numbers, options.dim, "targets");
  watch.lap(Phase::copy);

  // The ghosts have a unit of length of their own.
  const Setting setting{options, ghosts, &targets, script};
  options.kernel.table = nullptr;
  options.kernel.lengthExponent = domainOf(job, setting).normalise.exponent;
  const double cutoff = std::ldexp(split.reach, outer.kernel().lengthExponent - options.kernel.lengthExponent);
  if (split.hasWaves()) options.kernel = screened(options.kernel, cutoff, split.reach * split.bandwidth);
  inner_ = method.makePlan(job, setting, watch);
}

void GhostSum::describe(Report& report) const {
  const double error = report.error;
  report = inner_->report();
  report.error = error;
}

Report GhostSum::add(const Summation& sum, double aim, bool needsDoubles) const {
  Job& job = sum.job;
  const Quantities quantities = sum.quantities;
  const PointSet &ghosts = inner_->points().sources, &targets = inner_->points().targets();
  const size_t inputs = sum.arrays.inputs;
  // The inner plan's lengths are 2^-octaves times the outer one's.
  const int octaves = inner_->kernel().lengthExponent - outer_.kernel().lengthExponent;

  Planes strengths(job.budget(), inputs * quantities.strengths(), inner_->planeLength(&Box::sources));
  job.forEach(strengths.planes(), [&](size_t plane) {
    const PowerOfTwo scale(static_cast<int>(plane) % quantities.strengths() < quantities.charges ? 0 : -octaves);
    std::fill_n(strengths[plane], strengths.points(), 0.0);
    // Ghosts in a pile share a slot.
    for (size_t ghost = 0; ghost < origins_.size(); ++ghost) {
      if (ghost % (1 << 18) == 0) job.checkpoint();
      strengths[plane][ghosts.slotOf[ghost]] += scale(sum.arrays.strengths[plane][origins_[ghost]]);
    }
  });
  Planes fields(job.budget(), inputs * quantities.fields(), inner_->planeLength(&Box::targets));
  fields.fillWithZeros();
  const Spread spread = spreadOf(job, strengths.view(), static_cast<int>(strengths.planes()), ghosts.slots());
  sum.watch.lap(Phase::permute);

  const PairArrays arrays{ghosts.coordinates.view(), strengths.view(), targets.coordinates.view(), fields.view(),
                          sum.arrays.inputs};
  const Summation inner{job,    sum.script,       sum.watch,           quantities,
                        arrays, strengths.view(), spread.sumOfSquares, sum.complexInputs};
  const Report report = inner_->add(inner, startingEffort(*inner_, inner, spread, aim, needsDoubles));

  for (size_t plane = 0; plane < fields.planes(); ++plane) {
    const PowerOfTwo scale(octaves * (outer_.kernel().form->homogeneity - quantities.orderOf(static_cast<int>(plane))));
    job.forEachBlock(targets.callerCount(), pointsPerTask, [&](Range block) {
      for (size_t slot = block.begin; slot < block.end; ++slot)
        sum.arrays.fields[plane][slot] += scale(fields[plane][targets.slotOf[slot]]);
    });
  }
  sum.watch.lap(Phase::permute);
  return report;
}

}  // namespace fmm
