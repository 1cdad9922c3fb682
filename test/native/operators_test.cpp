// Each operator of the harmonic expansions alone. Its input and output are tied to direct sums by the operators that
// the first two tests establish.
#include <cmath>

#include "expansions/any_step.hpp"
#include "expansions/dense.hpp"
#include "expansions/plane_wave.hpp"
#include "operator_bench.hpp"

namespace fmm::test {
namespace {

const bool multipoles = inEachDimension("points to multipole to points", [](int dim) {
  for (const Quantities quantities : allQuantities(dim)) {
    Bench bench(quantities, {80, 80}, origin, cubeAt({2.2 * width, -width, 0.3 * width}, width));
    bench.expander->evaluateMultipole(origin, 1, bench.multipole(origin, 1).data(), bench.allTargets());
    expectAtMost(bench.takeError(), 1e-14, "the error");
  }
});

const bool locals = inEachDimension("points to local to points", [](int dim) {
  for (const Quantities quantities : allQuantities(dim)) {
    Bench bench(quantities, {80, 80}, cubeAt({-2.2 * width, 0.3 * width, width}, width), origin);
    bench.expander->evaluateLocal(origin, 1, bench.local(origin, 1).data(), bench.allTargets());
    expectAtMost(bench.takeError(), 1e-14, "the error");
  }
});

// A shift is exact, so it must give the very moments that the parent would form itself, up to the child's order.
const bool up = inEachDimension("multipole to multipole", [](int dim) {
  for (const int childOrder : {21, 18}) {
    for (unsigned octant = 0; octant < 1U << dim; ++octant) {
      Bench bench({dim, 0, 0, true}, {21, childOrder}, childIn(octant), distant);
      const auto shifted = bench.moved(Move::up, 0, bench.multipole(childIn(octant), 1), diagonalOfOctant(octant, dim));
      const auto formed = bench.multipole(parent, 0);
      for (int j = 0; j < termCount(dim, childOrder); ++j)
        expectAtMost(std::abs(shifted[j] - formed[j]), 1e-14, "a moment's error");
    }
  }
});

const bool down = inEachDimension("local to local", [](int dim) {
  for (const int childOrder : {60, 57}) {
    for (unsigned octant = 0; octant < 1U << dim; ++octant) {
      Bench bench({dim, 0, 1, false}, {60, childOrder}, distant, childIn(octant));
      const auto shifted = bench.moved(Move::down, 1, bench.local(parent, 0), diagonalOfOctant(octant, dim));
      bench.expander->evaluateLocal(childIn(octant), 1, shifted.data(), bench.allTargets());
      expectAtMost(bench.takeError(), 1e-13, "the error");
    }
  }
});

const bool across = inEachDimension("multipole to local, for every offset", [](int dim) {
  const Offset last = 3 * offsetOfOctant((1U << dim) - 1);
  for (Offset offset = -last; offset <= last; ++offset) {
    if (!wellSeparated[offset]) continue;
    const auto [x, y, z] = unpackOffset(offset);
    const Cube target = cubeAt({x * width, y * width, z * width}, width);
    for (const auto& [order, limit] : {std::pair{6, 2e-3}, {16, 1e-6}, {70, 1e-14}}) {
      Bench bench({dim, 0, 0, false}, {order, order}, origin, target);
      const auto local = bench.moved(Move::across, 1, bench.multipole(origin, 1), offset);
      bench.expander->evaluateLocal(target, 1, local.data(), bench.allTargets());
      expectAtMost(bench.takeError(), limit, "the error at order " + std::to_string(order));
    }
  }
});

/// The error of one transfer by `step`, which the representation knows as `offset`.
double errorAcross(const Representation& representation, int dim, std::array<int, 3> step, Offset offset) {
  const Cube target = cubeAt({step[0] * width, step[1] * width, step[2] * width}, width);
  Scene scene({dim, 0, 0, false}, origin, 19, target, 11);
  const auto expander = representation.expander(
      {scene.quantities, scene.sources.view(), scene.strengths.view(), scene.targets.view(), scene.fields.view()},
      scene.job.budget());
  Array<double> multipole(representation.size(1), 0.0, scene.job.budget()), local = multipole;
  double* const finished = multipole.data();
  expander->formMultipole(origin, 1, scene.allSources(), finished);
  expander->complete(1, {&finished, 1});
  const Transfer transfer{finished, local.data(), offset};
  expander->begin(Move::across, 1);
  expander->add({&transfer, 1});
  expander->finish();
  expander->evaluateLocal(target, 1, local.data(), scene.allTargets());
  return scene.takeError();
}

HarmonicRepresentation harmonicsOf(Job& job, int dim, int order) {
  return {job, dim, std::array{order, order}, 2 * width, 0};
}

template <class Crossing>
void checkEveryOffset() {
  Job job(1, 0);
  for (const auto& [order, limit] : {std::pair{1, 0.3}, {6, 2e-3}, {16, 1e-6}, {30, 1e-9}}) {
    const Crossing representation(job, harmonicsOf(job, 3, order));
    for (Offset offset = -largestOffset; offset <= largestOffset; ++offset) {
      if (!wellSeparated[offset]) continue;
      expectAtMost(errorAcross(representation, 3, unpackOffset(offset), offset), limit,
                   "the error at order " + std::to_string(order));
    }
  }
}

const Test dense("multipole to local by dense matrices, for every offset", checkEveryOffset<DenseRepresentation>);
const Test waves("multipole to local by plane waves, for every offset", checkEveryOffset<PlaneWaveRepresentation>);

const Test highDense("dense matrices above half the highest order", [] {
  Job job(1, 0);
  const DenseRepresentation representation(job, harmonicsOf(job, 3, 52));
  expectAtMost(errorAcross(representation, 3, {2, 0, 0}, packOffset({2, 0, 0})), 1e-13, "the error");
});

const bool anyStep = inEachDimension("multipole to local, for steps of any length", [](int dim) {
  Job job(1, 0);
  const StepCode code(dim);
  const int longest = (1 << code.deepestLevel()) - 1;
  const std::vector<std::array<int, 3>> steps{{2, 0, 0},
                                              {-2, 1, 0},
                                              {0, -3, 0},
                                              {0, 0, 2},
                                              {0, 0, -7},
                                              {5, -4, 3},
                                              {-17, 2, -40},
                                              {longest, -longest, longest},
                                              {-longest, longest, -longest}};
  for (const auto& [order, limit] : {std::pair{6, 2e-3}, {16, 1e-6}, {70, 1e-14}}) {
    const AnyStepRepresentation representation(job, harmonicsOf(job, dim, order), 0);
    for (std::array<int, 3> step : steps) {
      std::fill(step.begin() + dim, step.end(), 0);
      expect(code.unpack(code.pack(step)) == step, "a step's code gives it back");
      if (step == std::array{0, 0, 0}) continue;
      expectAtMost(errorAcross(representation, dim, step, code.pack(step)), limit,
                   "the error at order " + std::to_string(order));
    }
  }
});

}  // namespace
}  // namespace fmm::test
