#include "addon/leaves.hpp"

#include <algorithm>
#include <cmath>

#include "addon/errors.hpp"
#include "addon/plan_handle.hpp"

namespace fmm::addon {

Napi::Value leaves(const Napi::CallbackInfo& arguments) {
  return guarded(arguments.Env(), [&] {
    const Plan& plan = *planIn(arguments[0]).plan;
    const Tree& tree = plan.tree();
    const Normalisation& normalise = tree.domain->normalise;
    // The one box of a direct sum has no cube.
    const std::span boxes(tree.boxes.data(), tree.cubes.size());
    const size_t count = std::ranges::count_if(boxes, &Box::isLeaf);

    auto numbers = Napi::Float64Array::New(arguments.Env(), count * (tree.dim + 1));
    double* next = numbers.Data();
    for (size_t box = 0; box < boxes.size(); ++box) {
      if (!boxes[box].isLeaf()) continue;
      const Cube& cube = tree.cubes[box];
      for (int axis = 0; axis < tree.dim; ++axis) {
        *next++ = normalise.origin[axis] + std::ldexp(cube.centre[axis].high, normalise.exponent);
      }
      *next++ = std::ldexp(cube.width, normalise.exponent);
    }
    return numbers;
  });
}

}  // namespace fmm::addon
