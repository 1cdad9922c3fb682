// The term of one pair, as a kernel's file writes it: a struct that is made from a Kernel. With s = x - y, it has
//
//   at<Precision>(r²)          its Factors, for any type of vector. The compiler drops those that nobody reads.
//   error(order, precision)    a bound on the relative error of a derivative of that order, from those of simd_math.hpp
//
// For a scalar function f of the distance, the factors are f₀ = f and fₖ₊₁ = fₖ'/r. Its derivatives follow from them:
//
//   ∂a f = f₁·sa      ∂a∂b f = f₂·sa·sb + f₁·δab      ∂a∂b∂c f = f₃·sa·sb·sc + f₂·(δab·sc + δac·sb + δbc·sa)
//
// Any other kernel gives its factors a meaning of its own, and says so in
//
//   addTerm(factors, s, q, u)  which adds to the outputs u, by += and -= alone, those of the charge q
//   isOdd                      if the term changes sign with s. Otherwise it must be even.
//
// A term may also have
//
//   homogeneity                the power of length that it goes as, with its parameters scaled too. By default 0.
//   atZero                     f₀ at r = 0, where the other factors count as 0. Without it, such pairs add nothing.
//                              It suits a real kernel without dipoles or a Hessian.
//   needsDoubles               if at() takes no vector of floats
//   slowPath(k, r², fₖ)        if at() may give NaN where it has no quick answer: fₖ with those lanes filled in
//   cost(quantities, P)        its PairCost, if it is not about that of an exponential
//   Quick, isQuick(kernel)     a cheaper term for some parameters, and whether it serves these
//   farField                   if it is made of a few scalar sums, as recipe_code.hpp describes
//   periodicity                if it has a periodic sum, as periodic_code.hpp describes
#pragma once

#include "base/simd_math.hpp"
#include "pairs/quantities.hpp"

namespace fmm::FMM_SIMD {

template <class V>
struct Factors {
  static constexpr int parts = 1;
  V f[4];

  Factors() = default;
  // One by one: GCC would clear the rest of an aggregate in memory, and then keep all of it there.
  FMM_INLINE Factors(V f0, V f1 = V{}, V f2 = V{}, V f3 = V{}) : f{f0, f1, f2, f3} {}

  FMM_INLINE const V& operator[](int k) const { return f[k]; }
  FMM_INLINE Factors& part(int /*index*/) { return *this; }
};

template <class V>
struct ComplexFactors {
  static constexpr int parts = 2;
  Factors<V> real, imaginary;

  FMM_INLINE Factors<V>& part(int index) { return index == 0 ? real : imaginary; }
};

template <class Term>
concept FiniteAtZero = requires(Term term) {
  term.atZero;
};

template <class Term>
concept HasSlowPath = requires {
  &Term::slowPath;
};

/// A term whose factors take calls, which the compiler may not drop, can ask for the highest one that is read.
template <Precision P, int Highest, class Term, class V>
FMM_INLINE auto factorsAt(const Term& term, V square) {
  if constexpr (requires { term.template at<P, Highest>(square); }) {
    return term.template at<P, Highest>(square);
  } else {
    return term.template at<P>(square);
  }
}

template <class Term, class V = Vec>
using FactorsOf =
    decltype(factorsAt < std::is_same_v<V, Vec> ? Precision::full : Precision::single, 0 > (std::declval<Term>(), V{}));

/// The fields of one vector of targets, by component.
template <int Outputs, int Derivatives, class Sums>
struct OutputsOf {
  /// What nobody has asked for. The compiler then drops its arithmetic.
  struct Unwanted {
    FMM_INLINE void operator+=(const auto& /*term*/) {}
    FMM_INLINE void operator-=(const auto& /*term*/) {}
  };

  FMM_INLINE auto& operator[](int a) const { return sums[(first + a) * Derivatives]; }
  /// The derivative of component a along axis b.
  FMM_INLINE decltype(auto) slope(int a, int b) const {
    if constexpr (Derivatives > 1) {
      return sums[(first + a) * Derivatives + 1 + b];
    } else {
      return Unwanted{};
    }
  }
  FMM_INLINE OutputsOf imaginary() const { return {sums, Outputs}; }

  Sums sums;
  int first = 0;
};

template <class Term>
concept HasOwnTerm = requires(Term term, FactorsOf<Term> factors, Vec* vectors) {
  term.addTerm(factors, vectors, vectors, OutputsOf<1, 1, Vec*>{});
};

template <class Term>
inline constexpr bool isOdd = requires {
  requires Term::isOdd;
};

template <int Dim, class V>
FMM_INLINE V dot(const V* a, const V* b) {
  V sum = a[0] * b[0];
  FMM_UNROLL for (int axis = 1; axis < Dim; ++axis) sum += a[axis] * b[axis];
  return sum;
}

/// All derivatives up to `Order`, in the order of quantities.hpp.
template <int Order, int Dim, class V>
FMM_INLINE void radialDerivatives(const Factors<V>& f, const V* s, V* out) {
  *out++ = f[0];
  if constexpr (Order >= 1) {
    FMM_UNROLL for (int a = 0; a < Dim; ++a) { *out++ = f[1] * s[a]; }
  }
  if constexpr (Order >= 2) {
    FMM_UNROLL for (int a = 0; a < Dim; ++a) {
      FMM_UNROLL for (int b = a; b < Dim; ++b) { *out++ = a == b ? f[2] * s[a] * s[b] + f[1] : f[2] * s[a] * s[b]; }
    }
  }
  if constexpr (Order >= 3) {
    unrolled<derivativesBelow(4, Dim) - derivativesBelow(3, Dim)>([&](auto i) {
      constexpr auto axes = derivativeAt(derivativesBelow(3, Dim) + i, Dim).axes;
      constexpr int a = axes[0], b = axes[1], c = axes[2];
      out[i] = f[3] * s[a] * s[b] * s[c];
      if (a == b) out[i] += f[2] * s[c];
      if (a == c) out[i] += f[2] * s[b];
      if (b == c) out[i] += f[2] * s[a];
    });
  }
}

/// What is computed once for a pair, and then serves both directions and every input. For a scalar function of the
/// distance, that is its derivatives.
template <class Term, Quantities Q, class V>
struct Pair {
  static constexpr int derivatives = derivativesBelow(Q.kernelOrder() + 1, Q.dim), components = Q.components();
  /// How many registers it fills.
  static constexpr int size = components * derivatives;

  FMM_INLINE void set(FactorsOf<Term, V>& factors, const V* s) {
    FMM_UNROLL for (int c = 0; c < components; ++c)
        radialDerivatives<Q.kernelOrder(), Q.dim>(factors.part(c), s, values[c]);
  }

  /// A field with the derivative ∂ sums q·∂K - p·∇∂K, for the charge q and the dipole p.
  FMM_INLINE void add(const Term& /*term*/, const V* strengths, auto fields) const {
    static constexpr auto raised = [] {
      std::array<std::array<int, Q.dim>, Q.derivatives()> table{};
      for (int i = 0; Q.dipoles && i < Q.derivatives() * Q.dim; ++i)
        table[i / Q.dim][i % Q.dim] = differentiated(i / Q.dim, i % Q.dim, Q.dim);
      return table;
    }();
    constexpr int each = Q.derivatives(), kinds = Q.strengths();
    FMM_UNROLL for (int f = 0; f < components * each; ++f) {
      const V* const own = values[f / each];
      fields[f] += strengths[0] * own[f % each];
      FMM_UNROLL for (int s = 1; s < kinds; ++s) fields[f] -= strengths[s] * own[raised[f % each][s - 1]];
    }
  }

  V values[components][derivatives];
};

/// For any other kernel, it is the factors and s.
template <HasOwnTerm Term, Quantities Q, class V>
struct Pair<Term, Q, V> {
  static constexpr int size = Q.fields() > Q.dim ? Q.fields() : Q.outputs > 1 ? Q.dim + 2 : Q.dim;

  FMM_INLINE void set(FactorsOf<Term, V>& given, const V* step) {
    FMM_UNROLL for (int i = 0; i < 4 * factors.parts; ++i) factors.part(i / 4).f[i % 4] = given.part(i / 4).f[i % 4];
    FMM_UNROLL for (int axis = 0; axis < Q.dim; ++axis) s[axis] = step[axis];
  }

  FMM_INLINE void add(const Term& term, const V* strengths, auto fields) const {
    term.addTerm(factors, s, strengths, OutputsOf<Q.outputs, Q.derivatives(), decltype(fields)>{fields});
  }

  FactorsOf<Term, V> factors;
  V s[Q.dim];
};

}  // namespace fmm::FMM_SIMD
