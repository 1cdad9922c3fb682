// Each operator of the Chebyshev expansions alone, on the kernels of the Scene.
#include "methods/chebyshev/operators/chebyshev.hpp"

#include "harness.hpp"
#include "operator_bench.hpp"
#include "passes/stored_lists.hpp"

namespace fmm::test {
namespace {

std::shared_ptr<ChebyshevRepresentation> withDegrees(int dim, int parentDegree, int degree) {
  auto representation = std::make_shared<ChebyshevRepresentation>(laplaceIn(dim));
  representation->levels = {{parentDegree, {}}, {degree, {}}};
  return representation;
}

const bool multipoles = inEachDimension("Chebyshev: P2M and M2P", [](int dim) {
  Bench bench({dim, 0, 1, true}, withDegrees(dim, 24, 24), origin, cubeAt({2.2 * width, -width, 0.3 * width}, width));
  bench.operators->m2p(origin, 1, bench.multipole(origin, 1).data(), bench.targetRun());
  expectAtMost(bench.takeError(), 1e-12, "the error");
});

const bool locals = inEachDimension("Chebyshev: P2L and L2P", [](int dim) {
  Bench bench({dim, 0, 1, true}, withDegrees(dim, 24, 24), cubeAt({-2.2 * width, 0.3 * width, width}, width), origin);
  bench.operators->l2p(origin, 1, bench.local(origin, 1).data(), bench.targetRun());
  expectAtMost(bench.takeError(), 1e-12, "the error");
});

const bool m2m = inEachDimension("Chebyshev: M2M", [](int dim) {
  for (unsigned octant = 0; octant < 1U << dim; ++octant) {
    Bench bench({dim, 0, 0, true}, withDegrees(dim, 13, 9), childIn(octant), distant);
    const auto shifted =
        bench.moved(Translation::m2m, 0, bench.multipole(childIn(octant), 1), diagonalOfOctant(octant, dim));
    const auto formed = bench.multipole(parent, 0);
    for (size_t j = 0; j < Terms::in(dim).countUpTo(9); ++j)
      expectAtMost(std::abs(shifted[j] - formed[j]), 1e-12, "a moment's error");
  }
});

const bool l2l = inEachDimension("Chebyshev: L2L", [](int dim) {
  for (unsigned octant = 0; octant < 1U << dim; ++octant) {
    Bench bench({dim, 0, 1, false}, withDegrees(dim, 16, 13), distant, childIn(octant));
    const auto shifted = bench.moved(Translation::l2l, 1, bench.local(parent, 0), diagonalOfOctant(octant, dim));
    bench.operators->l2p(childIn(octant), 1, shifted.data(), bench.targetRun());
    expectAtMost(bench.takeError(), 1e-12, "the error");
  }
});

const bool steps = inEachDimension("Chebyshev: M2L, for every step", [](int dim) {
  for (const double error : {1e-3, dim == 3 ? 1e-6 : 1e-13}) {
    for (const Step step : separatedSteps(dim)) {
      const auto [x, y, z] = step.along();
      Job job(1, 0);
      const BoxPair pair(laplaceIn(dim), width, step.shape());
      const auto m2l = m2lOperatorFor(job, pair, pair.spectrum(), {error, 0});
      expect(m2l->exists, "an M2L operator exists");
      const auto representation = withDegrees(dim, 0, m2l->degree);
      representation->levels[1].add(step.shape(), m2l);
      const Cube target = cubeAt({x * width, y * width, z * width}, width);
      Bench bench({dim, 0, 0, false}, representation, origin, target);

      bench.operators->l2p(target, 1, bench.moved(Translation::m2l, 1, bench.multipole(origin, 1), step).data(),
                           bench.targetRun());
      expectAtMost(bench.takeError(), 3 * error, "the error");
    }
  }
});

}  // namespace
}  // namespace fmm::test
