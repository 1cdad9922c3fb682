// Turns what a term says about its far field into a Recipe. Such a term has
//
//   farField                   how many scalar sums it takes, and what each reads and gives
//   atSource(y, q, strengths)  sets strengths[j][0] to the charge of sum j, and the next `dim` to its dipole
//   atTarget(x, sums, u)       adds to the outputs u. sums[j] holds the derivatives of sum j, from its lowest on.
//
// Both y and x are taken from the centre of the box. With a single sum, a map that is the identity can be left out.
// atTarget() must be linear in the sums and affine in x. Its gradient then follows from it, and needs no formula.
#pragma once

#include "pairs/kernel.hpp"
#include "pairs/term.hpp"

namespace fmm::FMM_SIMD {

struct ScalarSums {
  int count = 1;
  /// The orders of the derivatives that atTarget() reads.
  int lowest = 0, highest = 0;
  bool dipoles = false;
  /// As in Recipe.
  bool lastIsMoment = false;
  /// Whether only the last sum has dipoles, as so small a correction that they do not raise the order.
  bool dipolesAreSlight = false;
  /// Whether the scalar kernel is complex. atTarget() then gets and gives complex numbers.
  bool complex = false;
};

template <class Term>
concept HasRecipe = requires {
  Term::farField;
};

template <class Term, Quantities Q>
class RecipeCode {
 public:
  static constexpr Recipe recipe() {
    const int derivatives = scalar.kernelOrder() - (sums.dipolesAreSlight ? 1 : 0);
    Recipe recipe{sums.count, scalar, derivatives, sums.lastIsMoment, nullptr, nullptr};
    if constexpr (requires(Term term, Vec * v, Strengths strengths) { term.atSource(v, v, strengths); })
      recipe.mapSources = mapSources;
    if constexpr (requires(Term term, Vec * x, Sums read, Number * u) { term.atTarget(x, read, u); })
      recipe.mapTargets = mapTargets;
    return recipe;
  }

 private:
  static constexpr ScalarSums sums = Term::farField;
  static constexpr Quantities scalar{Q.dim, sums.lowest, sums.highest + Q.highest, sums.dipoles || Q.dipoles, 1,
                                     1,     sums.complex};
  static constexpr int strengthsOfSum = scalar.strengths(), first = scalar.firstDerivative();
  /// The derivatives of a sum that the map reads, and the numbers that it gives.
  static constexpr int read = derivativesBelow(sums.highest + 1, Q.dim) - first;
  static constexpr int given = sums.complex ? Q.outputs : Q.components();
  using Number = std::conditional_t<sums.complex, ComplexVec, Vec>;
  using Strengths = Vec[sums.count][strengthsOfSum];
  using Sums = Number[sums.count][read];

  /// The plane of each derivative that the map reads: as it is, and then differentiated along each axis.
  static constexpr auto planeOf = [] {
    std::array<std::array<int, read>, 1 + Q.dim> table{};
    for (int i = 0; i < read; ++i) {
      table[0][i] = i;
      for (int axis = 0; axis < Q.dim; ++axis) table[1 + axis][i] = differentiated(first + i, axis, Q.dim) - first;
    }
    return table;
  }();

  FMM_INLINE static void loadOffsets(const Cube& box, ReadPlanes positions, size_t point, Vec* offsets) {
    for (int axis = 0; axis < Q.dim; ++axis) offsets[axis] = box.centre[axis].offsetOf(load(positions[axis] + point));
  }

  static void mapSources(const Kernel& kernel, const Cube& box, const Sources& sources, WritePlanes planes) {
    const Term term(kernel);
    for (size_t point = 0; point < sources.count; point += lanes) {
      Vec y[Q.dim], q[Q.strengths()];
      Strengths strengths{};
      loadOffsets(box, sources.positions, point, y);
      for (int k = 0; k < Q.strengths(); ++k) q[k] = load(sources.strengths[k] + point);
      term.atSource(y, q, strengths);
      for (int k = 0; k < sums.count * strengthsOfSum; ++k)
        store(planes[k] + point, strengths[k / strengthsOfSum][k % strengthsOfSum]);
    }
  }

  static void loadSums(ReadPlanes planes, int derivative, Sums& values) {
    constexpr size_t derivatives = scalar.derivatives(), fields = scalar.fields();
    for (size_t j = 0; j < sums.count; ++j) {
      for (int i = 0; i < read; ++i) {
        const size_t plane = j * fields + planeOf[derivative][i];
        if constexpr (sums.complex) {
          values[j][i] = {load(planes[plane]), load(planes[plane + derivatives])};
        } else {
          values[j][i] = load(planes[plane]);
        }
      }
    }
  }

  /// With M for the map, ∂M(x, sums) = M(x, ∂sums) + M(e, sums) - M(0, sums), where e is the axis's unit vector.
  static void mapTargets(const Kernel& kernel, const Cube& box, ReadPlanes planes, const Targets& targets) {
    static_assert(Q.highest <= 1, "a map has no second derivative");
    constexpr size_t derivatives = Q.derivatives();
    const Term term(kernel);
    for (size_t point = 0; point < targets.count; point += lanes) {
      Vec x[Q.dim];
      loadOffsets(box, targets.positions, point, x);
      for (size_t derivative = 0; derivative < derivatives; ++derivative) {
        Sums values;
        Number u[given]{};
        if (sums.lastIsMoment && derivative > 0) {
          Vec e[Q.dim]{};
          loadSums(planes.skip(point), 0, values);
          term.atTarget(e, values, u);
          for (Number& value : u) value = value * -1.0;
          e[derivative - 1] = broadcast(1);
          term.atTarget(e, values, u);
        }
        loadSums(planes.skip(point), static_cast<int>(derivative), values);
        term.atTarget(x, values, u);
        const auto add = [&](size_t component, Vec value) {
          addFirst(targets.fields[component * derivatives + derivative] + point, value, targets.count - point);
        };
        for (size_t a = 0; a < given; ++a) {
          if constexpr (sums.complex) {
            add(a, u[a].real);
            add(given + a, u[a].imaginary);
          } else {
            add(a, u[a]);
          }
        }
      }
    }
  }
};

}  // namespace fmm::FMM_SIMD
