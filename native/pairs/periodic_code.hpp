// What a term says about its periodic sums. It needs only
//
//   periodicity                the equation that it solves, and whether some directions may stay open
//
// if it dies out, or is the scalar solution of that equation. Any other term is a derivative of such solutions, and has
//
//   smoothFactors(potentials)  its Factors, if the potentials take the place of 1/r (or log r) and of r
//   addWave(k, q, u)           which adds its Fourier transform times q to u. That of Laplace's kernel is left out as a
//                              factor, and for an odd term so is i.
#pragma once

#include "pairs/screen.hpp"
#include "pairs/term.hpp"

namespace fmm::FMM_SIMD {

template <class Term>
concept CanBeScreened = requires {
  requires Term::periodicity.isSplit();
};

/// The term less its smooth part, which the loop takes off once it has dealt with the pairs at distance 0.
template <class Term>
struct Screened : Term {
  explicit Screened(const Kernel& kernel)
      : Term(kernel), screen(*kernel.screen), perArea(2 / std::pow(kernel.screen->cutoff, 2)) {}

  /// Several vectors at once hide each other's latency.
  template <int Count, class V>
  FMM_INLINE void takeOffSmoothPart(const V* squares, Factors<V>* factors) const {
    const auto& powers = std::get<Screen::Powers<RealOf<V>>>(screen.powers);
    constexpr double centre = Screen::centre<RealOf<V>>, edge = 2 - centre;
    V x[Count], smooth[Count][4];
    FMM_UNROLL for (int i = 0; i < Count; ++i) x[i] = min(squares[i] * perArea - centre, broadcast<V>(edge));
    FMM_UNROLL for (int i = 0; i < 4 * Count; ++i) smooth[i / 4][i % 4] = broadcast<V>(powers[0][i % 4]);
    for (const auto& power : std::span(powers).subspan(1)) {
      FMM_UNROLL for (int i = 0; i < 4 * Count; ++i) smooth[i / 4][i % 4] =
          smooth[i / 4][i % 4] * x[i / 4] + power[i % 4];
    }
    FMM_UNROLL for (int i = 0; i < 4 * Count; ++i) {
      V& factor = factors[i / 4].f[i % 4];
      factor = select(x[i / 4] < edge, factor - smooth[i / 4][i % 4], V{});
    }
  }

  const Screen& screen;
  double perArea;
};

template <class Term>
constexpr void describePeriodicity(Form& form) {
  if constexpr (requires { Term::periodicity; }) form.periodicity = Term::periodicity;
  if constexpr (CanBeScreened<Term> && HasOwnTerm<Term>) {
    form.smoothFactors = [](const Kernel& kernel, const Potentials& potentials) {
      return Term(kernel).smoothFactors(potentials);
    };
    form.addWave = [](const Kernel& kernel, const double* k, const double* q, double* u) {
      Term(kernel).addWave(k, q, u);
    };
  }
}

}  // namespace fmm::FMM_SIMD
