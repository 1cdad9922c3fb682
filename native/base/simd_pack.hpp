#pragma once

#include "base/simd.hpp"

// These small operations stay inlined under a sanitizer too, where a call for each would take most of the time.
#pragma push_macro("FMM_INLINE")
#undef FMM_INLINE
#define FMM_INLINE [[gnu::always_inline]] inline

namespace fmm::FMM_SIMD {

/// Several vectors that go through the same arithmetic. They hide each other's latency and share scalar operands.
template <int Count, class V = Vec>
struct Pack {
  using Vector = V;
  using Real = RealOf<V>;
  static constexpr int parts = Count, size = Count * lanesOf<V>;
  V part[Count];

  Pack() = default;
  // Vector by vector: a plain copy of the whole would go through memory.
  FMM_INLINE Pack(const Pack& other) { *this = other; }
  FMM_INLINE Pack& operator=(const Pack& other) {
    FMM_UNROLL for (int i = 0; i < Count; ++i) part[i] = other.part[i];
    return *this;
  }

  FMM_INLINE static Pack all(Real value) {
    Pack result;
    FMM_UNROLL for (int i = 0; i < Count; ++i) result.part[i] = broadcast<V>(value);
    return result;
  }
  FMM_INLINE static Pack at(const Real* values) {
    Pack result;
    FMM_UNROLL for (ptrdiff_t i = 0; i < Count; ++i) result.part[i] = load(values + i * lanesOf<V>);
    return result;
  }
  FMM_INLINE void storeAt(Real* values) const {
    FMM_UNROLL for (ptrdiff_t i = 0; i < Count; ++i) store(values + i * lanesOf<V>, part[i]);
  }

  FMM_INLINE void operator+=(const Pack& b) { FMM_UNROLL for (int i = 0; i < Count; ++i) part[i] += b.part[i]; }
  FMM_INLINE friend Pack operator+(Pack a, const Pack& b) {
    a += b;
    return a;
  }
  FMM_INLINE friend Pack operator-(Pack a, const Pack& b) {
    FMM_UNROLL for (int i = 0; i < Count; ++i) a.part[i] -= b.part[i];
    return a;
  }
  FMM_INLINE friend Pack operator*(Pack a, const Pack& b) {
    FMM_UNROLL for (int i = 0; i < Count; ++i) a.part[i] *= b.part[i];
    return a;
  }
  FMM_INLINE friend Pack operator*(Pack a, Real b) {
    FMM_UNROLL for (int i = 0; i < Count; ++i) a.part[i] *= b;
    return a;
  }
};

/// Multiplies real + i·imaginary by a + i·b.
template <class Number>
FMM_INLINE void multiplyComplex(Number& real, Number& imaginary, const Number& a, const Number& b) {
  const Number newReal = real * a - imaginary * b, newImaginary = real * b + imaginary * a;
  real = newReal;
  imaginary = newImaginary;
}

/// Multiplies real + i·imaginary by a - i·b.
template <class Number>
FMM_INLINE void multiplyConjugate(Number& real, Number& imaginary, const Number& a, const Number& b) {
  multiplyComplex(imaginary, real, a, b);
}

}  // namespace fmm::FMM_SIMD

#pragma pop_macro("FMM_INLINE")
