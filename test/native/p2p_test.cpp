#include "pairs/p2p.hpp"

#include "harness.hpp"
#include "truth.hpp"

namespace fmm::test {
namespace {

/// Every compiled loop of one dimension, on more columns than a tile holds.
void checkLoops(int dim, Pairing pairing, double width) {
  const Cube box = cubeAt({0, 0, 0}, width);
  for (const Quantities quantities : allQuantities(dim)) {
    for (const Precision precision :
         {Precision::rough, Precision::single, Precision::low, Precision::high, Precision::full}) {
      if (precision < Precision::full && (width < shortestCheapDistance || quantities.kernelOrder() > 1)) continue;
      if (width < 1e-30 && quantities.kernelOrder() > 1) continue;
      const bool mutual = pairing == Pairing::mutual;
      Scene scene(quantities, box, mutual ? 37 : 531, box, mutual ? 37 : 3);
      if (mutual) scene.targets = scene.sources;
      const PairArrays arrays{scene.sources.view(), scene.strengths.view(), scene.targets.view(), scene.fields.view(),
                              1};
      // The gradient of log r alone is the conjugate of Cauchy's kernel.
      const bool isCauchy = quantities.lowest == 1;
      const Kernel kernel = isCauchy ? kernelNamed("cauchy", dim) : laplaceIn(dim);
      const auto sum =
          makeP2P({kernel, isCauchy ? kernel.form->most : quantities, pairing, precision}, arrays, scene.job.budget());
      Reactions reactions(scene.job.budget());
      const auto addRows = [&](Range rows, Range slots, size_t apart) {
        const SourceRun columns(slots);
        reactions.firstOwned = rows.begin;
        sum->add(rows, {&columns, 1}, apart, &reactions);
        sum->deliver(reactions);
      };
      if (mutual) {
        addRows({0, 18}, {0, 18}, 0);
        addRows({18, 37}, {0, 37}, 18);
      } else {
        addRows(scene.allTargets(), scene.allSources(), 500);
      }
      for (size_t i = 0; isCauchy && dim == 2 && i < scene.targets.points(); ++i) scene.fields[1][i] *= -1;
      const double rounding = 2e-15 * (1 + std::abs(std::log(width)));
      expectAtMost(scene.takeError(), kernel.form->error(quantities.kernelOrder(), precision) + rounding, "the error");
    }
  }
}

const Test oneWay("one-way pair sums keep their error bounds", [] {
  for (int dim = 1; dim <= 3; ++dim) checkLoops(dim, Pairing::oneWay, 1);
});

const Test mutual("mutual pair sums keep their error bounds", [] {
  for (int dim = 1; dim <= 3; ++dim) checkLoops(dim, Pairing::mutual, 1);
});

/// Two sources of the scene are moved together, and one is made weak.
void checkClosePair(Precision precision, double aim, double distance, double strength) {
  const Quantities quantities{3, 0, 1};
  const Cube box = cubeAt({0.6, -0.3, 0.1}, 0.25);
  Scene scene(quantities, box, 70, box, 70);
  for (int axis = 0; axis < 3; ++axis) scene.sources[axis][3] = scene.sources[axis][61] + distance * (axis + 1);
  scene.strengths[0][3] = strength;
  scene.targets = scene.sources;
  const PairArrays arrays{scene.sources.view(), scene.strengths.view(), scene.targets.view(), scene.fields.view(), 1};
  const Kernel kernel = laplaceIn(3);
  const SourceRun columns(scene.allSources());
  for (const Pairing pairing : {Pairing::mutual, Pairing::oneWay}) {
    Reactions reactions(scene.job.budget());
    makeP2P({kernel, quantities, pairing, precision, aim}, arrays, scene.job.budget())
        ->add(scene.allTargets(), {&columns, 1}, 0, &reactions);
    expectAtMost(scene.takeError(), kernel.form->error(1, precision) + aim / 2, "the error");
  }
}

const Test closePairs("floats keep their error bounds for a pair at any distance, and a charge of any size", [] {
  for (double distance = 0.1; distance > 1e-17; distance /= 7) {
    for (const double strength : {1.0, 1e-20, 1e-60}) {
      checkClosePair(Precision::single, 1e-6, distance, strength);
      checkClosePair(Precision::single, 1e-3, distance, strength);
      checkClosePair(Precision::rough, 1e-2, distance, strength);
    }
  }
});

const Test range("pair sums hold over their whole range of distances", [] {
  for (const double width : {8.0, 1e-9, 1e-14, 1e-20, 1e-32, 1e-90}) checkLoops(3, Pairing::oneWay, width);
});

}  // namespace
}  // namespace fmm::test
