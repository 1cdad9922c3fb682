// Each operator of the Chebyshev expansions alone, on the kernels of the Scene.
#include "chebyshev/chebyshev.hpp"

#include "harness.hpp"
#include "operator_bench.hpp"
#include "passes/stored_lists.hpp"

namespace fmm::test {
namespace {

ScaledPotential potentialIn(int dim) { return {dim == 3 ? Potential::inverseDistance : Potential::logDistance}; }

std::shared_ptr<ChebyshevRepresentation> withDegrees(int dim, int parentDegree, int degree) {
  auto representation = std::make_shared<ChebyshevRepresentation>(potentialIn(dim), 1, dim);
  representation->levels = {{parentDegree, {}}, {degree, {}}};
  return representation;
}

const bool multipoles = inEachDimension("Chebyshev: points to multipole to points", [](int dim) {
  Bench bench({dim, 0, 1, true}, withDegrees(dim, 24, 24), origin, cubeAt({2.2 * width, -width, 0.3 * width}, width));
  bench.expander->evaluateMultipole(origin, 1, bench.multipole(origin, 1).data(), bench.allTargets());
  expectAtMost(bench.takeError(), 1e-12, "the error");
});

const bool locals = inEachDimension("Chebyshev: points to local to points", [](int dim) {
  Bench bench({dim, 0, 1, true}, withDegrees(dim, 24, 24), cubeAt({-2.2 * width, 0.3 * width, width}, width), origin);
  bench.expander->evaluateLocal(origin, 1, bench.local(origin, 1).data(), bench.allTargets());
  expectAtMost(bench.takeError(), 1e-12, "the error");
});

const bool up = inEachDimension("Chebyshev: multipole to multipole", [](int dim) {
  for (unsigned octant = 0; octant < 1U << dim; ++octant) {
    Bench bench({dim, 0, 0, true}, withDegrees(dim, 13, 9), childIn(octant), distant);
    const auto shifted = bench.moved(Move::up, 0, bench.multipole(childIn(octant), 1), diagonalOfOctant(octant, dim));
    const auto formed = bench.multipole(parent, 0);
    for (size_t j = 0; j < Terms::in(dim).countUpTo(9); ++j)
      expectAtMost(std::abs(shifted[j] - formed[j]), 1e-12, "a moment's error");
  }
});

const bool down = inEachDimension("Chebyshev: local to local", [](int dim) {
  for (unsigned octant = 0; octant < 1U << dim; ++octant) {
    Bench bench({dim, 0, 1, false}, withDegrees(dim, 16, 13), distant, childIn(octant));
    const auto shifted = bench.moved(Move::down, 1, bench.local(parent, 0), diagonalOfOctant(octant, dim));
    bench.expander->evaluateLocal(childIn(octant), 1, shifted.data(), bench.allTargets());
    expectAtMost(bench.takeError(), 1e-12, "the error");
  }
});

const bool across = inEachDimension("Chebyshev: multipole to local, for every offset", [](int dim) {
  const Offset last = 3 * offsetOfOctant((1U << dim) - 1);
  for (const double error : {1e-3, dim == 3 ? 1e-6 : 1e-13}) {
    for (Offset offset = -last; offset <= last; ++offset) {
      if (!wellSeparated[offset]) continue;
      const auto [x, y, z] = unpackOffset(offset);
      Job job(1, 0);
      const auto crossing = crossingFor(job, {potentialIn(dim), 1, dim, width, shapeOf({x, y, z})}, {error, 0});
      expect(crossing->exists, "a crossing exists");
      const auto representation = withDegrees(dim, 0, crossing->degree);
      representation->levels[1].crossings = {crossing};
      const Cube target = cubeAt({x * width, y * width, z * width}, width);
      Bench bench({dim, 0, 0, false}, representation, origin, target);
      const Offset code = ChebyshevRepresentation::offsetOf(0, Symmetry::toward({x, y, z}));
      bench.expander->evaluateLocal(target, 1, bench.moved(Move::across, 1, bench.multipole(origin, 1), code).data(),
                                    bench.allTargets());
      expectAtMost(bench.takeError(), 3 * error, "the error");
    }
  }
});

}  // namespace
}  // namespace fmm::test
