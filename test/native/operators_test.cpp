// Each operator of the harmonic expansions alone. Its input and output are tied to direct sums by the operators that
// the first two tests establish.
#include <cmath>

#include "methods/harmonic/m2l/any_step.hpp"
#include "methods/harmonic/m2l/dense.hpp"
#include "methods/harmonic/m2l/plane_wave.hpp"
#include "operator_bench.hpp"

namespace fmm::test {
namespace {

const bool multipoles = inEachDimension("P2M and M2P", [](int dim) {
  for (const Quantities quantities : allQuantities(dim)) {
    Bench bench(quantities, {80, 80}, origin, cubeAt({2.2 * width, -width, 0.3 * width}, width));
    bench.operators->m2p(origin, 1, bench.multipole(origin, 1).data(), bench.targetRun());
    expectAtMost(bench.takeError(), 1e-14, "the error");
  }
});

const bool locals = inEachDimension("P2L and L2P", [](int dim) {
  for (const Quantities quantities : allQuantities(dim)) {
    Bench bench(quantities, {80, 80}, cubeAt({-2.2 * width, 0.3 * width, width}, width), origin);
    bench.operators->l2p(origin, 1, bench.local(origin, 1).data(), bench.targetRun());
    expectAtMost(bench.takeError(), 1e-14, "the error");
  }
});

// A shift is exact, so it must give the very moments that the parent would form itself, up to the child's order.
const bool m2m = inEachDimension("M2M", [](int dim) {
  for (const int childOrder : {21, 18}) {
    for (unsigned octant = 0; octant < 1U << dim; ++octant) {
      Bench bench({dim, 0, 0, true}, {21, childOrder}, childIn(octant), distant);
      const auto shifted =
          bench.moved(Translation::m2m, 0, bench.multipole(childIn(octant), 1), diagonalOfOctant(octant, dim));
      const auto formed = bench.multipole(parent, 0);
      for (int j = 0; j < termCount(dim, childOrder); ++j)
        expectAtMost(std::abs(shifted[j] - formed[j]), 1e-14, "a moment's error");
    }
  }
});

const bool l2l = inEachDimension("L2L", [](int dim) {
  for (const int childOrder : {60, 57}) {
    for (unsigned octant = 0; octant < 1U << dim; ++octant) {
      Bench bench({dim, 0, 1, false}, {60, childOrder}, distant, childIn(octant));
      const auto shifted = bench.moved(Translation::l2l, 1, bench.local(parent, 0), diagonalOfOctant(octant, dim));
      bench.operators->l2p(childIn(octant), 1, shifted.data(), bench.targetRun());
      expectAtMost(bench.takeError(), 1e-13, "the error");
    }
  }
});

const bool m2l = inEachDimension("M2L, for every step", [](int dim) {
  for (const Step step : separatedSteps(dim)) {
    const auto [x, y, z] = step.along();
    const Cube target = cubeAt({x * width, y * width, z * width}, width);
    for (const auto& [order, limit] : {std::pair{6, 2e-3}, {16, 1e-6}, {70, 1e-14}}) {
      Bench bench({dim, 0, 0, false}, {order, order}, origin, target);
      const auto local = bench.moved(Translation::m2l, 1, bench.multipole(origin, 1), step);
      bench.operators->l2p(target, 1, local.data(), bench.targetRun());
      expectAtMost(bench.takeError(), limit, "the error at order " + std::to_string(order));
    }
  }
});

/// The error of one M2L by `step`.
double errorOfM2L(const Representation& representation, int dim, Step step) {
  const Cube target = cubeAt({step[0] * width, step[1] * width, step[2] * width}, width);
  Scene scene({dim, 0, 0, false}, origin, 19, target, 11);
  const auto operators = representation.operators(scene.quantities, scene.job.budget());
  Array<double> multipole(representation.size(1), 0.0, scene.job.budget()), local = multipole;
  double* const finished = multipole.data();
  operators->p2m(origin, 1, scene.sourceRun(), finished);
  operators->complete(1, {&finished, 1});
  const Transfer transfer{finished, local.data(), step};
  operators->begin(Translation::m2l, 1);
  operators->add({&transfer, 1});
  operators->finish();
  operators->l2p(target, 1, local.data(), scene.targetRun());
  return scene.takeError();
}

HarmonicRepresentation harmonicsOf(Job& job, int dim, int order, int leadingOrder = maxOrder) {
  return {job, dim, std::array{order, order}, 2 * width, 0, 1, {leadingOrder}};
}

const bool withFloats = inEachDimension("M2L with floats for all terms, or for all but the leading ones", [](int dim) {
  Job job(1, 0);
  for (const auto& [order, leadingOrder, limit] : {std::tuple{20, -1, 4e-7}, {40, 6, 1e-9}, {70, 20, 2e-14}}) {
    const HarmonicRepresentation representation = harmonicsOf(job, dim, order, leadingOrder);
    const auto hasFloats = [](const M2LTables& tables) { return !tables.trailing.empty(); };
    expect(std::ranges::any_of(representation.tables(1).m2l, hasFloats) == (dim > 1), "some terms take floats");
    for (const Step step : separatedSteps(dim))
      expectAtMost(errorOfM2L(representation, dim, step), limit, "the error at order " + std::to_string(order));
  }
});

template <class WithM2L>
void checkEveryStep() {
  Job job(1, 0);
  for (const auto& [order, limit] : {std::pair{1, 0.3}, {6, 2e-3}, {16, 1e-6}, {30, 1e-9}}) {
    const WithM2L representation(job, harmonicsOf(job, 3, order));
    for (const Step step : separatedSteps(3)) {
      expectAtMost(errorOfM2L(representation, 3, step), limit, "the error at order " + std::to_string(order));
    }
  }
}

const Test dense("M2L by dense matrices, for every step", checkEveryStep<DenseRepresentation>);
const Test waves("M2L by plane waves, for every step", checkEveryStep<PlaneWaveRepresentation>);

const Test highDense("dense matrices above half the highest order", [] {
  Job job(1, 0);
  const DenseRepresentation representation(job, harmonicsOf(job, 3, 52));
  expectAtMost(errorOfM2L(representation, 3, {2, 0, 0}), 1e-13, "the error");
});

const bool anyStep = inEachDimension("M2L, for steps of any length", [](int dim) {
  Job job(1, 0);
  const int longest = (1 << (30 / dim - 1)) - 1;
  const std::vector<Step> steps{{2, 0, 0},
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
    for (const Step inSpace : steps) {
      const Step step{inSpace.x, dim > 1 ? inSpace.y : 0, dim > 2 ? inSpace.z : 0};
      if (step == Step{}) continue;
      expectAtMost(errorOfM2L(representation, dim, step), limit, "the error at order " + std::to_string(order));
    }
  }
});

const bool offTheGrid = inEachDimension("M2L, for weighted steps off the grid", [](int dim) {
  const Quantities quantities{dim};
  for (const auto& [order, limit] : {std::pair{6, 2e-3}, {16, 1e-6}, {70, 1e-14}}) {
    for (const Vector inSpace : {Vector{2.01, 0.3, -0.4}, {-2.6, 1.55, 1.5}, {7.3, 0, 0}, {-3e5, 1e4, 12}}) {
      const Vector step = Vector::at(inSpace.data(), dim);
      const Cube targetBox = cubeAt(width * step, width);
      Bench bench(quantities, {order, order}, origin, targetBox);
      const auto& harmonics = dynamic_cast<const HarmonicRepresentation&>(*bench.representation);
      const Array<double> multipole = bench.multipole(origin, 1);
      Array<double> local = bench.zero(1);
      const std::array transfers{FreeTransfer{multipole.data(), local.data(), step, 0.75},
                                 FreeTransfer{multipole.data(), local.data(), step, 0.25}};
      translateFreely({*AnyStepTables::byLevel(bench.job, harmonics)[1], laplaceIn(dim).scalarSums(quantities),
                       harmonics.size(1), width, harmonics.logWidth(1), 1},
                      transfers, bench.job.budget());
      bench.operators->l2p(targetBox, 1, local.data(), bench.targetRun());
      expectAtMost(bench.takeError(), limit, "the error at order " + std::to_string(order));
    }
  }
});

}  // namespace
}  // namespace fmm::test
