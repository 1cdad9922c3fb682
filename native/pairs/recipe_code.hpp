// Turns what a term says about its far field into a Recipe. A term that harmonic expansions serve has
//
//   harmonicSums               how many sums of Laplace's kernel it takes, and what each reads and gives
//   atSource(y, q, strengths)  sets strengths[j][0] to the charge of sum j, and the next `dim` to its dipole
//   atTarget(x, sums, u)       adds to the outputs u. sums[j] holds the derivatives of sum j, from its lowest on.
//
// Both y and x are taken from the centre of the box. With a single sum, a map that is the identity can be left out.
#pragma once

#include "pairs/kernel.hpp"
#include "pairs/term.hpp"

namespace fmm::FMM_SIMD {

struct HarmonicSums {
  int count = 1;
  /// The orders of the derivatives that atTarget() reads.
  int lowest = 0, highest = 0;
  bool dipoles = false;
  /// As in Recipe.
  bool lastIsMoment = false;
};

template <class Term>
concept Harmonic = requires {
  Term::harmonicSums;
};

template <class Term, Quantities Q>
class RecipeCode {
 public:
  static constexpr Recipe recipe() {
    Recipe recipe{sums.count, scalar, sums.lastIsMoment, nullptr, nullptr};
    if constexpr (requires(Term term, Vec * v, Strengths strengths) { term.atSource(v, v, strengths); })
      recipe.mapSources = mapSources;
    if constexpr (requires(Term term, Vec * v, Fields fields) { term.atTarget(v, fields, v); })
      recipe.mapTargets = mapTargets;
    return recipe;
  }

 private:
  static constexpr HarmonicSums sums = Term::harmonicSums;
  static constexpr Quantities scalar{Q.dim, sums.lowest, sums.highest + Q.highest, sums.dipoles || Q.dipoles};
  static constexpr int strengthsOfSum = scalar.strengths(), fieldsOfSum = scalar.fields();
  using Strengths = Vec[sums.count][strengthsOfSum];
  using Fields = Vec[sums.count][fieldsOfSum];

  FMM_INLINE static void loadOffsets(const Cube& box, ReadPlanes positions, size_t first, Vec* offsets) {
    FMM_UNROLL for (int axis = 0; axis < Q.dim; ++axis) offsets[axis] =
        box.centre[axis].offsetOf(load(positions[axis] + first));
  }

  static void mapSources(const Kernel& kernel, const Cube& box, const Sources& sources, WritePlanes planes) {
    const Term term(kernel);
    for (size_t first = 0; first < sources.count; first += lanes) {
      Vec y[Q.dim], q[Q.strengths()];
      Strengths strengths{};
      loadOffsets(box, sources.positions, first, y);
      for (int k = 0; k < Q.strengths(); ++k) q[k] = load(sources.strengths[k] + first);
      term.atSource(y, q, strengths);
      FMM_UNROLL for (int k = 0; k < sums.count * strengthsOfSum; ++k)
          store(planes[k] + first, strengths[k / strengthsOfSum][k % strengthsOfSum]);
    }
  }

  static void mapTargets(const Kernel& kernel, const Cube& box, ReadPlanes planes, const Targets& targets) {
    const Term term(kernel);
    for (size_t first = 0; first < targets.count; first += lanes) {
      Vec x[Q.dim], u[Q.fields()]{};
      Fields fields;
      loadOffsets(box, targets.positions, first, x);
      FMM_UNROLL for (int k = 0; k < sums.count * fieldsOfSum; ++k) fields[k / fieldsOfSum][k % fieldsOfSum] =
          load(planes[k] + first);
      term.atTarget(x, fields, u);
      for (int f = 0; f < Q.fields(); ++f) addFirst(targets.fields[f] + first, u[f], targets.count - first);
    }
  }
};

}  // namespace fmm::FMM_SIMD
