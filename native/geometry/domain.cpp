// The survey's sample sizes and thresholds are chosen by judgement: a poor estimate only shifts the size of the leaves.
#include "geometry/domain.hpp"

#include <cmath>

#include "base/norm.hpp"
#include "base/sampling.hpp"
#include "geometry/morton.hpp"
#include "geometry/periodic_root.hpp"

namespace fmm {
namespace {

constexpr int widthBits = 10;
constexpr size_t largestSample = 4096;

/// Estimates from a sample on which level, as a real number, the boxes hold a given number of points.
class DepthSurvey {
 public:
  DepthSurvey(int dim, double samplesPerLeaf) : dim_(dim), samplesPerLeaf_(samplesPerLeaf) {}

  void visit(std::span<const KeyedPoint> box, int depth) {
    if (depth == levelsPerKey(dim_) || box.size() < 8) return;
    const auto count = static_cast<double>(box.size());
    const bool small = box.size() <= size_t{32} << dim_;
    double pairsInChildren = 0;
    for (auto rest = box; !rest.empty();) {
      const size_t run = runOfFirstOctant(rest, dim_, depth);
      pairsInChildren += static_cast<double>(run * (run - 1));
      if (!small) visit(rest.first(run), depth + 1);
      rest = rest.subspan(run);
    }
    if (!small) return;
    // On a set of dimension D, a pair in a box shares a child with the chance 2^-D.
    const double estimate = std::clamp<double>(std::log2(count * (count - 1) / (pairsInChildren + 1e-9)), 1, dim_);
    // Most sets are curves, surfaces or volumes, and the extrapolation would magnify the estimate's noise.
    const double dimension = std::abs(estimate - std::round(estimate)) < 0.25 ? std::round(estimate) : estimate;
    votes_.insert(votes_.end(), box.size(), depth + std::log2(count / samplesPerLeaf_) / dimension);
  }

  double median() {
    if (votes_.empty()) return 0;
    const auto middle = votes_.begin() + static_cast<ptrdiff_t>(votes_.size() / 2);
    std::nth_element(votes_.begin(), middle, votes_.end());
    return *middle;
  }

 private:
  int dim_;
  double samplesPerLeaf_;
  std::vector<double> votes_;
};

}  // namespace

Domain::Domain(int dim, const Bounds& callerBounds, const UnitCell* callerCell)
    : dim(dim),
      normalise(callerBounds, dim, callerCell ? callerCell->lattice.longest : 0),
      bounds_(normalise(callerBounds, dim)) {
  if (callerCell) cell = callerCell->scaled(-normalise.exponent);
}

double Domain::diameter() const {
  Norm diagonal;
  for (int axis = 0; axis < dim; ++axis) diagonal.add(bounds_.high[axis] - bounds_.low[axis]);
  return diagonal.value();
}

double Domain::extent() const {
  double longest = 0;
  for (int axis = 0; axis < dim; ++axis) longest = std::max(longest, bounds_.high[axis] - bounds_.low[axis]);
  return longest > 0 ? longest : 1;
}

Cube Domain::rootOfWidth(double width, double leafWidth) const {
  const double quantum = std::ldexp(1.0, std::ilogb(width) - widthBits);
  Cube cube{{}, (std::ceil(width / quantum) + 2) * quantum};
  for (int axis = 0; axis < dim; ++axis) {
    const bool thin = bounds_.high[axis] - bounds_.low[axis] < leafWidth / 2;
    const double below = std::floor((thin ? width / 3 : marginBelow * leafWidth) / quantum) * quantum;
    cube.centre[axis] = ExactCoordinate::sum(std::floor(bounds_.low[axis] / quantum) * quantum, cube.width / 2 - below);
  }
  return cube;
}

double Domain::fillOf(const Cube& root) const {
  double farthest = 0;
  for (int axis = 0; axis < dim; ++axis) {
    const ExactCoordinate centre = root.centre[axis];
    farthest = std::max({farthest, centre.offsetOf(bounds_.high[axis]), -centre.offsetOf(bounds_.low[axis])});
  }
  return 2 * farthest / root.width;
}

Cube Domain::rootFor(const Cloud& cloud, double pointsPerLeaf, RootStyle style) const {
  std::vector<KeyedPoint> sample(std::min(cloud.size() / 4 + 1, largestSample));
  for (size_t i = 0; i < sample.size(); ++i) {
    sample[i].index = static_cast<uint32_t>(sampleIndex(i, sample.size(), cloud.size()));
  }
  sortFewWithin(rootOfWidth(extent(), 0), cloud, normalise, sample);
  DepthSurvey survey(dim, pointsPerLeaf * static_cast<double>(sample.size()) / static_cast<double>(cloud.size()));
  survey.visit(sample, 0);

  if (cell)
    return periodicRoot(cell->lattice, bounds_, extent() / std::exp2(std::max(survey.median(), 0.0)),
                        std::min(style.leastWidth, extent()));

  // A whole number of leaves across the data leaves no slivers at its far end.
  const double wanted = std::round(std::exp2(style.tight ? std::round(survey.median()) : survey.median()));
  const double leavesAcross =
      std::max(1.0, style.leastWidth > 0 ? std::min(wanted, std::floor(extent() / style.leastWidth)) : wanted);
  const double least = extent() / (leavesAcross - margins), unit = std::ldexp(1.0, std::ilogb(least) - 5);
  const double leafWidth = style.rounded ? std::ceil(least / unit) * unit : least;
  return rootOfWidth(leafWidth * std::exp2(std::ceil(std::log2(leavesAcross))), leafWidth);
}

}  // namespace fmm
