// The basis functions of basis.hpp at several vectors of points. Their values are handed to `visit(index, value)` as
// the recurrences produce them, so that they never leave the registers.
#pragma once

#include "base/simd_math.hpp"
#include "base/simd_pack.hpp"
#include "methods/harmonic/operators/basis.hpp"

namespace fmm::FMM_SIMD {

template <int Dim, class Values>
FMM_INLINE Values squaredNorm(const Values (&x)[Dim]) {
  Values square = x[0] * x[0];
  FMM_UNROLL for (int axis = 1; axis < Dim; ++axis) square += x[axis] * x[axis];
  return square;
}

/// weight·Rⱼ(x) in 3-D.
template <class Values, class Visit>
FMM_INLINE void visitSolid(const BasisTables& tables, int degree, const Values (&x)[3], const Values& weight,
                           Visit visit) {
  const Values square = squaredNorm(x);
  Values cosine = weight, sine = Values::all(0);
  const auto column = [&](int m, bool hasSine) FMM_INLINE_LAMBDA {
    const LegendreStep* steps = &tables.steps[static_cast<size_t>(m) * tables.stride];
    Values q = Values::all(steps[m].a), previous = Values::all(0);
    for (int n = m;; ++n) {
      visit(cosineIndex(n, m), q * cosine);
      if (hasSine) visit(sineIndex(n, m), q * sine);
      if (n == degree) break;
      const Values next = x[2] * steps[n + 1].a * q - square * steps[n + 1].b * previous;
      previous = q;
      q = next;
    }
  };
  column(0, false);
  for (int m = 1; m <= degree; ++m) {
    multiplyComplex(cosine, sine, x[0], x[1]);
    column(m, true);
  }
}

/// weight·Rⱼ(x) in 1-D and 2-D, from degree 1 on, with `visit(index, value, degree)`.
template <int Dim, class Values, class Visit>
FMM_INLINE void visitPowers(int degree, const Values (&x)[Dim], const Values& weight, Visit visit) {
  Values real = weight, imaginary = Values::all(0);
  for (int n = 1; n <= degree; ++n) {
    if constexpr (Dim == 1) {
      real = real * x[0];
    } else {
      multiplyComplex(real, imaginary, x[0], x[1]);
      visit(2 * n + 1, imaginary, n);
    }
    visit(Dim * n, real, n);
  }
}

template <int Dim, class Values, class Visit>
FMM_INLINE void visitRegular(const BasisTables& tables, int degree, const Values (&x)[Dim], const Values& weight,
                             Visit visit) {
  if constexpr (Dim == 3) {
    visitSolid(tables, degree, x, weight, visit);
  } else {
    visit(0, weight);
    visitPowers(degree, x, weight,
                [&](int index, const Values& value, int /*n*/) FMM_INLINE_LAMBDA { visit(index, value); });
  }
}

/// weight·Iⱼ(x), by Kelvin's inversion. `logWidth` completes the logarithm, since x is in units of the box's width.
template <int Dim, class Values, class Visit>
FMM_INLINE void visitIrregular(const BasisTables& tables, int degree, const Values (&x)[Dim], const Values& weight,
                               double logWidth, Visit visit) {
  const Values square = squaredNorm(x);
  Values inverted[Dim], lowest;
  FMM_UNROLL for (int i = 0; i < Values::parts; ++i) {
    const Vec inverse = inverseRoot<Precision::full>(square.part[i]);
    FMM_UNROLL for (int axis = 0; axis < Dim; ++axis) inverted[axis].part[i] = x[axis].part[i] * inverse * inverse;
    lowest.part[i] = Dim == 3 ? inverse : halfLog<Precision::full>(square.part[i], 0) + logWidth;
  }
  if constexpr (Dim == 3) {
    visitSolid(tables, degree, inverted, weight * lowest, visit);
  } else {
    visit(0, weight * lowest);
    visitPowers(degree, inverted, weight,
                [&](int index, const Values& value, int n) FMM_INLINE_LAMBDA { visit(index, value * (-1.0 / n)); });
  }
}

}  // namespace fmm::FMM_SIMD
