// The ratios of radii, the estimates of cost and the margins on error and noise are chosen by judgement. They err
// towards a higher degree, or towards no sphere, which leaves its pairs to the tree.
#include "methods/chebyshev/equivalent_sphere.hpp"

#include <numbers>

#include "geometry/hulls.hpp"
#include "geometry/walk.hpp"
#include "linalg/legendre.hpp"

namespace fmm {
namespace {

using Complex = std::complex<double>;

/// Enough for a cloud some forty wavelengths wide.
constexpr size_t highestDegree = 160;
/// Finding the spheres costs about as much as this many pairs.
constexpr double pairsOfSearch = 2e6;

/// gain(n) = 2π ∫ K(√(a² + b² - 2abt))·Pₙ(t) dt, for spheres of the radii a and b.
std::vector<Complex> gainsBetween(const Kernel& kernel, int components, double a, double b) {
  static const auto* const rule = new Quadrature(gaussQuadrature(legendreRecurrence(highestDegree + 32)));
  const size_t count = rule->nodes.size();
  std::vector<double> squares(count), values(2 * count);
  for (size_t i = 0; i < count; ++i) squares[i] = (b - a) * (b - a) + 2 * a * b * (1 - rule->nodes[i]);
  kernel.sample(squares, values.data());
  std::vector<Complex> gains(highestDegree + 1);
  for (size_t i = 0; i < count; ++i) {
    const Complex term =
        2 * std::numbers::pi * rule->weights[i] * Complex(values[i], components > 1 ? values[count + i] : 0);
    double legendre = 1, before = 0;
    for (size_t n = 0; n < gains.size(); ++n) {
      gains[n] += term * legendre;
      before = std::exchange(legendre, nextLegendre(static_cast<int>(n), rule->nodes[i], legendre, before));
    }
  }
  return gains;
}

/// Every source with every target. Both are apart.
Planes sumBetween(Job& job, const P2PSpec& spec, const Planes& sources, const Planes& strengths,
                  const Planes& targets) {
  const size_t inputs = strengths.planes() / spec.quantities.strengths();
  Planes fields(job.budget(), inputs * spec.quantities.fields(), targets.points());
  fields.fillWithZeros();
  const PairArrays arrays{sources.view(), strengths.view(), targets.view(), fields.view(), static_cast<int>(inputs)};
  job.forEachBlock(targets.points(), 64, [&](Range rows) {
    for (size_t input = 0; input < inputs; ++input) {
      const PairArrays one = arrays.only(input, spec.quantities);
      addAllPairs(spec, one.sourcesIn({0, static_cast<uint32_t>(sources.points())}), one.targetsIn(rows), job.budget());
    }
    job.progress().advance(rows.size());
  });
  return fields;
}

Planes gathered(Job& job, ReadPlanes from, size_t planes, std::span<const uint32_t> slots) {
  Planes to(job.budget(), planes, slots.size());
  job.forEachBlock(slots.size(), pointsPerTask, [&](Range block) {
    for (size_t plane = 0; plane < planes; ++plane) {
      for (size_t i = block.begin; i < block.end; ++i) to[plane][i] = from[plane][slots[i]];
    }
  });
  return to;
}

}  // namespace

/// For one side to enclose.
class EquivalentSphere::Search {
 public:
  struct Goal {
    const Kernel& kernel;
    double wavenumber;
    Quantities quantities;
    double aim;
  };

  Search(Job& job, const Tree& tree, const Points& points, Side enclosed, Goal goal)
      : job_(job),
        tree_(tree),
        goal_(goal),
        enclosed_(enclosed),
        other_(enclosed == &Box::sources ? &Box::targets : &Box::sources),
        inner_(enclosed == &Box::sources ? points.sources : points.targets()),
        outer_(enclosed == &Box::sources ? points.targets() : points.sources),
        nearest_(job.budget()) {
    const Bounds bounds = hullOf(inner_, inner_.all());
    for (size_t axis = 0; axis < centre_.size(); ++axis) centre_[axis] = (bounds.low[axis] + bounds.high[axis]) / 2;
    // On a still smaller sphere, a dipole would be made of large charges that cancel.
    radius_ = std::max(1 / goal.wavenumber, distancesOf(inner_, inner_.all()).second);
    // A tree of one leaf has no lists to take pairs out of.
    const auto ofLeaf = [&](BoxIndex leaf) {
      return leaf > 0 ? distancesOf(outer_, tree.boxes[leaf].*other_).first : 0;
    };
    nearest_ = foldTree<double>(job, tree, ofLeaf, [](double& own, double child) { own = std::min(own, child); });
  }

  /// Replaces `best` if some distance saves more pairs.
  void improve(std::optional<EquivalentSphere>& best, double& saving) const {
    for (const double ratio : {1.5, 2.0, 3.0, 5.0, 8.0}) {
      job_.checkpoint();
      double remote = 0, distance = infinity;
      for (BoxIndex b = 0; b < tree_.boxes.size(); ++b) {
        if (!tree_.boxes[b].isLeaf() || nearest_[b] < ratio * radius_) continue;
        remote += (tree_.boxes[b].*other_).size();
        distance = std::min(distance, nearest_[b]);
      }
      const auto enclosed = static_cast<double>(inner_.slots());
      if (enclosed * remote <= saving) return;
      EquivalentSphere sphere(job_);
      if (!fit(sphere, distance)) continue;
      const auto size = static_cast<double>(SphereGrid::sizeFor(static_cast<int>(sphere.inverseGains_.size()) - 1));
      // Expansions may serve some of those pairs too, so the sphere must beat them by far.
      const double own = enclosed * remote - 2 * size * (enclosed + remote);
      if (own <= saving) continue;
      saving = own;
      assignPoints(sphere, distance);
      best = std::move(sphere);
    }
  }

 private:
  /// The least and the greatest from the centre.
  std::pair<double, double> distancesOf(const PointSet& set, Range slots) const {
    double least = infinity, greatest = 0;
    for (uint32_t slot = slots.begin; slot < slots.end; ++slot) {
      if (slot % (1 << 16) == 0) job_.checkpoint();
      double square = 0;
      for (size_t axis = 0; axis < centre_.size(); ++axis)
        square += std::pow(set.coordinates[axis][slot] - centre_[axis], 2);
      least = std::min(least, square);
      greatest = std::max(greatest, square);
    }
    return {std::sqrt(least), std::sqrt(greatest)};
  }

  /// Sets the radii and the degree. A sphere that resonates has a gain near 0, and a slightly larger one is tried.
  bool fit(EquivalentSphere& sphere, double distance) const {
    const double waves = goal_.wavenumber * radius_;
    // The rounding of the distance, in the phase.
    const double noise = unitRoundoff * (4 + goal_.wavenumber * distance / 8);
    for (int attempt = 0; attempt < 4; ++attempt) {
      const double radius = radius_ * (1 + 0.13 * attempt / waves);
      if (1.2 * radius > distance) break;
      std::vector<Complex> gains = gainsBetween(goal_.kernel, goal_.quantities.components(), radius, distance);
      // The root mean square of a degree's share in the kernel, and in its derivatives.
      std::vector<double> sizes;
      for (const Complex gain : gains) {
        const auto n = static_cast<double>(sizes.size());
        sizes.push_back(std::abs(gain) * std::sqrt(2 * n + 1) *
                        std::pow(1 + n / waves, goal_.quantities.kernelOrder()));
      }
      const double largest = std::ranges::max(sizes), allowed = goal_.aim / 4 * largest;
      if (!(allowed > 1e-290) || allowed < 10 * noise * largest) return false;
      const size_t degree =
          sizes.rend() - std::find_if(sizes.rbegin(), sizes.rend(), [&](double size) { return size > allowed; }) - 1;
      if (degree + 2 > highestDegree) return false;
      // Dividing by a gain that is small by chance magnifies the rounding.
      const auto isLoud = [&](double size) { return size * goal_.aim > 10 * noise * largest; };
      if (!std::all_of(sizes.begin(), sizes.begin() + std::min<int64_t>(degree, std::llround(waves)), isLoud) &&
          goal_.quantities.components() > 1)
        continue;
      gains.resize(degree + 1);
      for (Complex& gain : gains) gain = 1.0 / gain;
      sphere.inverseGains_ = std::move(gains);
      sphere.innerRadius_ = radius;
      sphere.outerRadius_ = distance;
      return true;
    }
    return false;
  }

  void assignPoints(EquivalentSphere& sphere, double distance) const {
    sphere.enclosed_ = enclosed_;
    sphere.centre_ = centre_;
    for (const double nearest : nearest_) sphere.isRemote_.push_back(nearest >= distance);
    for (const BoxIndex leaf : leavesOf(job_, tree_)) {
      for (const auto& [side, slots] :
           {std::pair{&Box::sources, &sphere.sources_}, {&Box::targets, &sphere.targets_}}) {
        const Range own = side == enclosed_ || sphere.isRemote_[leaf] ? tree_.boxes[leaf].*side : Range{};
        for (uint32_t slot = own.begin; slot < own.end; ++slot) slots->push_back(slot);
      }
    }
  }

  Job& job_;
  const Tree& tree_;
  Goal goal_;
  Side enclosed_, other_;
  const PointSet &inner_, &outer_;
  std::array<double, 3> centre_{};
  double radius_;
  /// For each box, the distance of its nearest point of the other side.
  Array<double> nearest_;
};

std::optional<EquivalentSphere> EquivalentSphere::find(Job& job, const Tree& tree, const Points& points,
                                                       const Kernel& kernel, double wavenumber, Quantities quantities,
                                                       double aim) {
  std::optional<EquivalentSphere> best;
  double saving = pairsOfSearch;
  for (const Side enclosed : {&Box::sources, &Box::targets})
    Search(job, tree, points, enclosed, {kernel, wavenumber, quantities, aim}).improve(best, saving);
  return best;
}

uint64_t EquivalentSphere::pairs() const {
  return SphereGrid::sizeFor(static_cast<int>(inverseGains_.size()) - 1) * (sources_.size() + targets_.size());
}

Planes EquivalentSphere::offsetsOf(Job& job, ReadPlanes coordinates, std::span<const uint32_t> slots) const {
  Planes offsets = gathered(job, coordinates, centre_.size(), slots);
  for (size_t axis = 0; axis < centre_.size(); ++axis) {
    for (double& x : std::span(offsets[axis], slots.size())) x -= centre_[axis];
  }
  return offsets;
}

Planes EquivalentSphere::sphereAt(Job& job, const SphereGrid& grid, Side side) const {
  Planes points(job.budget(), centre_.size(), grid.size());
  for (size_t i = 0; i < grid.size(); ++i) {
    for (size_t axis = 0; axis < centre_.size(); ++axis)
      points[axis][i] = (encloses(side) ? innerRadius_ : outerRadius_) * grid.direction(i)[axis];
  }
  return points;
}

void EquivalentSphere::add(Job& job, P2PSpec spec, const PairArrays& arrays) const {
  const SphereGrid grid(static_cast<int>(inverseGains_.size()) - 1);
  const Planes sources = offsetsOf(job, arrays.sources, sources_), targets = offsetsOf(job, arrays.targets, targets_);
  const Planes check = sphereAt(job, grid, &Box::targets), equivalent = sphereAt(job, grid, &Box::sources);
  const Quantities quantities = spec.quantities;
  spec.pairing = Pairing::oneWay;
  P2PSpec toSphere = spec, fromSphere = spec;
  toSphere.quantities.highest = 0;
  fromSphere.quantities.dipoles = false;
  const auto parts = static_cast<size_t>(quantities.components()),
             derivatives = static_cast<size_t>(quantities.derivatives());

  job.progress().expectStages(1);
  job.progress().beginStage(arrays.inputs * (grid.size() + targets_.size()));
  for (size_t input = 0; input < static_cast<size_t>(arrays.inputs); ++input) {
    const Planes strengths =
        gathered(job, arrays.strengths.from(input * quantities.strengths()), quantities.strengths(), sources_);
    Planes charges = sumBetween(job, toSphere, sources, strengths, check);
    std::vector<Complex> values(grid.size());
    for (size_t i = 0; i < grid.size(); ++i) values[i] = {charges[0][i], parts > 1 ? charges[1][i] : 0};
    grid.filter(job, values, inverseGains_);
    for (size_t i = 0; i < grid.size(); ++i) {
      for (size_t part = 0; part < parts; ++part)
        charges[part][i] = grid.weight(i) * (part == 0 ? values[i].real() : values[i].imag());
    }

    // Part a of the charges times part b of the kernel goes to part a + b of the field, with i² = -1.
    const Planes fields = sumBetween(job, fromSphere, equivalent, charges, targets);
    job.forEachBlock(targets_.size(), pointsPerTask, [&](Range block) {
      for (size_t plane = 0; plane < fields.planes(); ++plane) {
        const size_t power = plane / derivatives / parts + plane / derivatives % parts;
        double* const to = arrays.fields[(input * parts + power % 2) * derivatives + plane % derivatives];
        for (size_t i = block.begin; i < block.end; ++i) to[targets_[i]] += (power == 2 ? -1 : 1) * fields[plane][i];
      }
    });
  }
}

}  // namespace fmm
