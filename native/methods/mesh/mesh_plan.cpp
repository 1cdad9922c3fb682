#include "methods/mesh/mesh_plan.hpp"

#include "geometry/walk.hpp"

namespace fmm {
namespace {

/// A mutual pair loop leaves out each point's term at its own place, where the short part is minus the smooth one.
void takeOffOwnSmoothParts(Job& job, const Screen& screen, const Summation& sum, size_t slots) {
  const std::array<double, 4> smooth = screen.atZero();
  job.forEachBlock(slots, pointsPerTask, [&](Range block) {
    for (int i = 0; i < sum.arrays.inputs; ++i) {
      const PairArrays input = sum.arrays.only(i, sum.quantities);
      // A charge has a potential there, and a dipole a gradient.
      for (int plane = 0; plane < std::min(sum.quantities.strengths(), sum.quantities.fields()); ++plane) {
        const double factor = plane == 0 ? -smooth[0] : smooth[1];
        for (uint32_t slot = block.begin; slot < block.end; ++slot)
          input.fields[plane][slot] += factor * input.strengths[plane][slot];
      }
    }
  });
}

}  // namespace

MeshPlan::MeshPlan(Job& job, const Setting& setting, double cutoff, Stopwatch& watch)
    : PairLoopPlan(job, setting), images_(job.budget()) {
  job.progress().beginStage(3);
  growTree(job, setting, cutoff);
  job.progress().advance(1);
  watch.lap(Phase::tree);

  chooseAuditSites(meshProbes);
  hulls_.emplace(job, tree(), points());
  images_ = imagesOf(job, *domain_.cell, {cutoff_});
  near_.emplace(job, tree(), points().targetsAreSources() ? Pairing::mutual : Pairing::oneWay,
                [&](BoxIndex leaf, std::vector<SourceRun>& others) {
                  findNeighbours(leaf, others);
                  return true;
                });
  job.progress().advance(1);
  watch.lap(Phase::lists);

  const MeshChoice choice = choiceFor(options_.tolerance, false);
  scheme_.emplace(job, *this, choice);
  job.progress().advance(1);
  report_.method = Method::fmm;
  report_.order = choice.width;
  report_.pairs = near_->pairs();
  watch.lap(Phase::operators);
}

MeshPlan::Scheme::Scheme(Job& job, const MeshPlan& plan, const MeshChoice& choice)
    : screened(choice.split.shortPart(plan.kernel())),
      mesh(job, plan.kernel(), *screened.screen, choice, plan.tree(), *plan.hulls_) {}

void MeshPlan::growTree(Job& job, const Setting& setting, double cutoff) {
  const double across = std::ceil(domain_.extent() / cutoff + Domain::margins);
  const int depth = static_cast<int>(std::ceil(std::log2(across)));
  // A whole number of leaves leaves no slivers at the far faces.
  const double width = across > 2 ? domain_.extent() / (across - Domain::margins) : cutoff;
  const Cube root = domain_.rootOfWidth(std::ldexp(width, depth), width);
  cutoff_ = std::ldexp(root.width, -depth);
  // No leaf is split further. The capacity only says how many copies of a point make a pile.
  const LeafCapacity capacity{64, 64, cutoff_};
  sortBy(job, capacity,
         [&](Tree& tree) { return buildTree(job, root, capacity, setting.sources, setting.targets, tree, depth); });
}

void MeshPlan::findNeighbours(BoxIndex leaf, std::vector<SourceRun>& others) const {
  const Bounds& targets = hulls_->ofTargets(leaf);
  // A mutual pair belongs to its later point.
  const uint32_t end = points().targetsAreSources() ? tree().boxes[leaf].sources.begin : UINT32_MAX;
  for (uint32_t image = 0; image < images_.size(); ++image) {
    Bounds opposite = targets;
    for (size_t axis = 0; axis < 3; ++axis) {
      opposite.low[axis] -= images_[image].shift[axis];
      opposite.high[axis] -= images_[image].shift[axis];
    }
    walkTree(tree(), [&](BoxIndex index) {
      const Box& box = tree().boxes[index];
      if (box.sources.begin >= end || squareOfGap(opposite, hulls_->ofSources(index)) >= cutoff_ * cutoff_)
        return false;
      if (box.isLeaf() && index != leaf) others.emplace_back(box.sources, image);
      return true;
    });
  }
}

MeshChoice MeshPlan::choiceFor(double aim, bool dipoles) const {
  return chooseMesh(kernel(), domain_.cell->lattice, options_.quantities(dipoles).kernelOrder(), cutoff_, aim);
}

std::optional<Effort> MeshPlan::harderThan(Effort failed, double aim, bool dipoles) const {
  if (choiceFor(failed.aim, dipoles).width == MeshWindow::widest) return std::nullopt;
  return PairLoopPlan::harderThan(failed, aim, dipoles);
}

bool MeshPlan::prefersDirect(const Summation& sum, double aim) const {
  return costOfExactEwaldSum(kernel(), *domain_.cell, sum.quantities, counts_) <
         costOfMesh(choiceFor(aim, sum.quantities.dipoles), counts_, sum.quantities);
}

Report MeshPlan::add(const Summation& sum, const Effort& effort) const {
  const MeshChoice choice = choiceFor(effort.aim, sum.quantities.dipoles);
  std::optional<Scheme> made;
  if (effort.aim != options_.tolerance || sum.quantities.dipoles) made.emplace(sum.job, *this, choice);
  const Scheme& scheme = made ? *made : *scheme_;
  sum.watch.lap(Phase::operators);

  PairArrays arrays = sum.arrays;
  arrays.images = images_.data();
  near_->add(sum.job, {scheme.screened, sum.quantities, near_->pairing(), effort.precision, effort.aim}, arrays);
  if (near_->pairing() == Pairing::mutual)
    takeOffOwnSmoothParts(sum.job, *scheme.screened.screen, sum, points().sources.slots());
  sum.watch.lap(Phase::near);
  for (int i = 0; i < arrays.inputs; ++i)
    scheme.mesh.add(sum.job, sum.quantities, arrays.only(i, sum.quantities), sum.watch);

  Report report = report_;
  report.order = choice.width;
  return report;
}

}  // namespace fmm
