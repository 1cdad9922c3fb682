// The published error bounds. A unit charge and a target in line with the centres attain them, so there the error must
// also stay close under its bound at every order, and therefore falls at its rate.
#include <cmath>
#include <numbers>

#include "harness.hpp"
#include "methods/harmonic/m2l/wave_quadrature.hpp"
#include "methods/harmonic/operators/harmonic.hpp"
#include "methods/harmonic/sweep/virtual_charges.hpp"
#include "truth.hpp"

namespace fmm::test {
namespace {

using Point = std::array<double, 3>;

Point along(Point direction, double distance, int dim) {
  const double scale = distance / std::hypot(direction[0], direction[1], dim == 3 ? direction[2] : 0);
  return {direction[0] * scale, direction[1] * scale, dim == 3 ? direction[2] * scale : 0};
}

/// For a series of that degree, when one point is within `inner` of its centre and the other at `outer`.
/// In 3-D it is (27), (34) and (37) of Ihler's overview, and in 2-D the bound in Ryan and Upchurch's notes.
double seriesBound(int dim, int degree, double inner, double outer) {
  const double ratio = inner / outer;
  return std::pow(ratio, degree + 1) / (dim == 3 ? outer - inner : (degree + 1) * (1 - ratio));
}

/// One unit charge and one target. Boxes on level 1 are 1 wide.
struct Pair : Scene {
  Pair(int dim, int order, Point source, Point target)
      : Scene({dim, 0, 0, false}, cubeAt(source, 0), 1, cubeAt(target, 0), 1),
        representation(job, dim, std::array{order, order}, 2, 0),
        operators(representation.operators(quantities, job.budget())),
        first(representation.size(0), 0.0, job.budget()),
        second(first) {
    strengths[0][0] = 1;
    const double distance = std::hypot(source[0] - target[0], source[1] - target[1], source[2] - target[2]);
    exact = dim == 3 ? 1 / distance : std::log(distance);
  }

  void move(Translation kind, int level, Step step) {
    const Transfer transfer{first.data(), second.data(), step};
    operators->begin(kind, level);
    operators->add({&transfer, 1});
    operators->finish();
  }

  /// The degree at which a series meets the closest points. It can be below the order.
  int closestDegree() const { return representation.tables(0).degreeByDistance[0]; }
  double error() const { return std::abs(fields[0][0] - exact); }

  HarmonicRepresentation representation;
  std::unique_ptr<Operators> operators;
  Array<double> first, second;
  double exact;
};

struct Outcome {
  double error, bound;
};

/// `measure(dim, order, radius, aside)` turns its points by `aside` out of the line. The radius is that of a box.
template <class Measure>
bool checkBound(const std::string& name, double leastShare, Measure measure) {
  for (const int dim : {2, 3}) {
    Test(name + " in " + std::to_string(dim) + "-D", [=] {
      for (const int order : {2, 4, 8, 12, 16, 24, 32}) {
        for (const double aside : {0.0, 0.3, 1.0, -4.0}) {
          const auto [error, bound] = measure(dim, order, std::sqrt(dim) / 2, aside);
          expectAtMost(error, bound + 4e-15, "the error at order " + std::to_string(order));
          if (aside == 0)
            expectAtMost(leastShare * bound, error, "the bound's share at order " + std::to_string(order));
        }
      }
    });
  }
  return true;
}

const Cube box = cubeAt({0, 0, 0}, 1);

const bool multipole =
    checkBound("a multipole attains its bound", 0.8, [](int dim, int order, double radius, double aside) {
      Pair pair(dim, order, along({1, 1 + aside, 1 - aside}, radius, dim), along({1, 1, 1}, 1.5, dim));
      pair.operators->p2m(box, 1, pair.sourceRun(), pair.first.data());
      pair.operators->m2p(box, 1, pair.first.data(), pair.targetRun());
      return Outcome{pair.error(), seriesBound(dim, pair.closestDegree(), radius, 1.5)};
    });

const bool shifted =
    checkBound("a shifted multipole attains its bound", 0.8, [](int dim, int order, double radius, double aside) {
      const Point centre = along({1, 1, 1}, radius, dim), offset = along({1, 1 + aside, 1 - aside}, radius, dim);
      Pair pair(dim, order, {centre[0] + offset[0], centre[1] + offset[1], centre[2] + offset[2]},
                along({1, 1, 1}, 3, dim));
      pair.operators->p2m(cubeAt(centre, 1), 1, pair.sourceRun(), pair.first.data());
      pair.move(Translation::m2m, 0, diagonalOfOctant((1U << dim) - 1, dim));
      pair.operators->m2p(cubeAt({0, 0, 0}, 2), 0, pair.second.data(), pair.targetRun());
      return Outcome{pair.error(), seriesBound(dim, pair.closestDegree(), 2 * radius, 3)};
    });

// The ratio is √dim/(4 - √dim): Ihler's (38), and in 2-D the rate in Sun's report.
const bool local =
    checkBound("a local expansion attains its bound", 0.7, [](int dim, int order, double radius, double aside) {
      Pair pair(dim, order, along({1, 1, 1}, 2 - radius, dim), along({1, 1 + aside, 1 - aside}, radius, dim));
      pair.operators->p2l(box, 1, pair.sourceRun(), pair.first.data());
      pair.operators->l2p(box, 1, pair.first.data(), pair.targetRun());
      return Outcome{pair.error(), seriesBound(dim, pair.closestDegree(), radius, 2 - radius)};
    });

// Both the multipole and the local series are cut off, and each has that bound.
const bool m2l =
    checkBound("the closest translation attains its bound", 0.5, [](int dim, int order, double radius, double aside) {
      const Point source = along({1, aside, -aside}, radius, dim), target = along({-1, aside, aside}, radius, dim);
      Pair pair(dim, order, source, {2 + target[0], target[1], target[2]});
      pair.operators->p2m(box, 1, pair.sourceRun(), pair.first.data());
      pair.move(Translation::m2l, 1, {2, 0, 0});
      pair.operators->l2p(cubeAt({2, 0, 0}, 1), 1, pair.second.data(), pair.targetRun());
      return Outcome{pair.error(), 2 * seriesBound(dim, order, radius, 2 - radius)};
    });

const Test waves("plane waves give 1/r all over their region", [] {
  for (const double tolerance : {1e-2, 1e-5, 1e-9, 1e-13}) {
    const std::vector<WaveRing> rings = waveQuadrature(tolerance);
    for (const double z : {1.0, 1.3, 2.0, 4.0}) {
      for (const auto [x, y] : {std::array{0.0, 0.0}, {0.5, 0}, {-1, 2}, {4, 0}, {3, 3.5}, {-4, 4}}) {
        double sum = 0;
        for (const WaveRing& ring : rings) {
          for (int j = 0; j < ring.angles; ++j) {
            const double angle = std::numbers::pi * j / ring.angles;
            sum += ring.weight / ring.angles * std::exp(-ring.lambda * z) *
                   std::cos(ring.lambda * (x * std::cos(angle) + y * std::sin(angle)));
          }
        }
        expectAtMost(std::abs(sum - 1 / std::hypot(x, y, z)), 8 * tolerance, "the error");
      }
    }
  }
});

/// The worst relative error in the field of a unit charge anywhere behind the anchor, which then moves on in `steps`.
double worstFit(SweepGeometry geometry, int count, int steps) {
  Job job(1, 0);
  const VirtualSites sites(geometry, count);
  const auto fitter = makeChargeFitter(sites, job.budget());
  const double span = geometry.length / geometry.gap, step = geometry.gap;
  double worst = 0;
  for (int i = 0; i <= 23; ++i) {
    const std::array<double, 8> y{-geometry.gap * (std::pow(span / 2, i / 23.0) - 1)}, charge{1};
    std::vector<double> fitted(count + 8), next(fitted.size());
    fitter->fit({y.data(), 1}, charge.data(), 0, 1, fitted.data());
    for (int s = 0; s < steps; ++s) {
      std::ranges::fill(next, 0);
      fitter->refit(fitted.data(), step, next.data());
      fitted.swap(next);
    }
    for (int k = 0; k <= 29; ++k) {
      const double x = geometry.gap * std::pow(span, k / 29.0);
      double field = 0;
      for (int j = 0; j < count; ++j) field += fitted[j] / (x - sites.places[j]);
      worst = std::max(worst, std::abs(field * (x - y[0] + steps * step) - 1));
    }
  }
  return worst;
}

const Test zolotarev("virtual charges converge at Zolotarev's rate", [] {
  for (const double gap : {0.1, 1e-4, 1e-12, 1e-100}) {
    for (const double error : {1e-2, 1e-5, 1e-8, 1e-11}) {
      const SweepGeometry geometry{gap, 1};
      const double measured = worstFit(geometry, geometry.chargesFor(error), 0);
      expectAtMost(measured, 2 * error, "the error");
      expectAtMost(error / 30, measured, "the error that was asked for");
    }
  }
});

const Test refits("the errors of many refits do not pile up", [] {
  const SweepGeometry geometry{1e-4, 1};
  expectAtMost(worstFit(geometry, geometry.chargesFor(1e-9), 5000), 2e-8, "the error");
});

}  // namespace
}  // namespace fmm::test
