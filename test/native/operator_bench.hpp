// A Scene with a representation, to apply one operator at a time.
#pragma once

#include "harness.hpp"
#include "methods/harmonic/operators/harmonic.hpp"
#include "truth.hpp"

namespace fmm::test {

inline constexpr double width = 0.25;

/// Boxes of `width` are on level 1, and their parents on level 0.
struct Bench : Scene {
  Bench(Quantities quantities, std::shared_ptr<const Representation> given, const Cube& sourceBox,
        const Cube& targetBox)
      : Scene(quantities, sourceBox, 19, targetBox, 11),
        representation(std::move(given)),
        operators(representation->operators(quantities, job.budget())) {}
  Bench(Quantities quantities, std::array<int, 2> orders, const Cube& sourceBox, const Cube& targetBox)
      : Bench(quantities, harmonics(quantities.dim, orders), sourceBox, targetBox) {}

  static std::shared_ptr<const Representation> harmonics(int dim, std::array<int, 2> orders) {
    Job job(1, 0);
    return std::make_shared<HarmonicRepresentation>(job, dim, orders, 2 * width, 0);
  }

  Array<double> zero(int level) { return {representation->size(level), 0.0, job.budget()}; }

  Array<double> multipole(const Cube& cube, int level) {
    Array<double> expansion = zero(level);
    operators->p2m(cube, level, sourceRun(), expansion.data());
    return expansion;
  }

  Array<double> local(const Cube& cube, int level) {
    Array<double> expansion = zero(level);
    operators->p2l(cube, level, sourceRun(), expansion.data());
    return expansion;
  }

  Array<double> moved(Translation kind, int toLevel, const Array<double>& from, Step step) {
    Array<double> to = zero(toLevel);
    const Transfer transfer{from.data(), to.data(), step};
    operators->begin(kind, toLevel);
    operators->add({&transfer, 1});
    operators->finish();
    return to;
  }

  std::shared_ptr<const Representation> representation;
  std::unique_ptr<Operators> operators;
};

inline const Cube origin = cubeAt({0, 0, 0}, width), parent = cubeAt({0, 0, 0}, 2 * width);
inline const Cube distant = cubeAt({-1.5, 1.1, 0.7}, width);

inline Cube childIn(unsigned octant) {
  const auto along = [&](int axis) { return octant >> axis & 1 ? width / 2 : -width / 2; };
  return cubeAt({along(0), along(1), along(2)}, width);
}

/// Those of a V list.
inline std::vector<Step> separatedSteps(int dim) {
  std::vector<Step> steps;
  forEachCousinStep(dim, [&](Step step) {
    if (step.isWellSeparated()) steps.push_back(step);
  });
  expect(steps.size() == std::array<size_t, 3>{4, 40, 316}[dim - 1], "there are 7^dim - 3^dim steps");
  return steps;
}

template <class Body>
bool inEachDimension(const std::string& name, Body body) {
  for (int dim = 1; dim <= 3; ++dim) Test(name + " in " + std::to_string(dim) + "-D", [=] { body(dim); });
  return true;
}

}  // namespace fmm::test
