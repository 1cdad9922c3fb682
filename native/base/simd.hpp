// The vector type of the instruction set that this file is being compiled for. All code that uses it lives in the
// namespace FMM_SIMD, so that the linker cannot hand one set's copy of an inline function to another.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "base/isa.hpp"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#define FMM_INLINE [[gnu::always_inline]] inline
#define FMM_INLINE_LAMBDA __attribute__((always_inline))
/// For a loop of constant length over vectors that should stay in registers.
#define FMM_UNROLL _Pragma("GCC unroll 32")

namespace fmm::FMM_SIMD {

inline constexpr Isa thisIsa = Isa::FMM_SIMD;
inline constexpr int lanes = thisIsa == Isa::avx512 ? 8 : thisIsa == Isa::avx2 ? 4 : 2;
inline constexpr int registers = thisIsa == Isa::avx512 || thisIsa == Isa::neon ? 32 : 16;

using Vec = double __attribute__((vector_size(8 * lanes)));
using Bits = uint64_t __attribute__((vector_size(8 * lanes)));
typedef double UnalignedVec __attribute__((vector_size(8 * lanes), aligned(8)));

/// Calls `body(i)` for 0 <= i < Count, with each i a constant that can go into a template.
template <int Count, class Body>
FMM_INLINE void unrolled(Body body) {
  [&]<int... I>(std::integer_sequence<int, I...>) FMM_INLINE_LAMBDA { (body(std::integral_constant<int, I>{}), ...); }
  (std::make_integer_sequence<int, Count>{});
}

FMM_INLINE Vec load(const double* from) { return *reinterpret_cast<const UnalignedVec*>(from); }
FMM_INLINE void store(double* to, Vec value) { *reinterpret_cast<UnalignedVec*>(to) = value; }
FMM_INLINE Vec broadcast(double value) { return value - Vec{}; }
FMM_INLINE Bits bitsOf(Vec value) { return reinterpret_cast<Bits>(value); }
FMM_INLINE Vec fromBits(Bits bits) { return reinterpret_cast<Vec>(bits); }
FMM_INLINE Vec abs(Vec value) { return fromBits(bitsOf(value) & ~(uint64_t{1} << 63)); }
FMM_INLINE Vec min(Vec a, Vec b) { return a < b ? a : b; }

FMM_INLINE bool anyNan(Vec value) {
#if defined(__AVX512F__)
  return _mm512_cmp_pd_mask(value, value, _CMP_UNORD_Q) != 0;
#elif defined(__AVX2__)
  return _mm256_movemask_pd(_mm256_cmp_pd(value, value, _CMP_UNORD_Q)) != 0;
#else
  return __builtin_isunordered(value[0], value[1]);
#endif
}

/// Whether a comparison holds in any lane. Where it does, all bits are set, and that is a NaN.
template <class Mask>
FMM_INLINE bool anyOf(Mask mask) {
  return anyNan(reinterpret_cast<Vec>(mask));
}

/// 0, 1, 2, ...
FMM_INLINE Vec laneNumbers() {
  constexpr double numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
  return load(numbers);
}

#if defined(__AVX512F__)
FMM_INLINE __mmask8 firstLanes(size_t count) { return static_cast<__mmask8>(count >= lanes ? 255 : (1U << count) - 1); }
#endif

/// Adds the first `count` lanes, at most all, and touches nothing behind them: another thread may own that.
FMM_INLINE void addFirst(double* to, Vec value, size_t count) {
#if defined(__AVX512F__)
  const auto mask = firstLanes(count);
  _mm512_mask_storeu_pd(to, mask, _mm512_maskz_loadu_pd(mask, to) + value);
#else
  if (count >= lanes) return store(to, load(to) + value);
  for (size_t lane = 0; lane < count; ++lane) to[lane] += value[lane];
#endif
}

/// Stores the first `count` lanes, at most all.
FMM_INLINE void storeFirst(double* to, Vec value, size_t count) {
#if defined(__AVX512F__)
  _mm512_mask_storeu_pd(to, firstLanes(count), value);
#else
  if (count >= lanes) return store(to, value);
  for (size_t lane = 0; lane < count; ++lane) to[lane] = value[lane];
#endif
}

/// Of each 2·Width lanes, the first (Half = 0) or second Width lanes of a, followed by the same of b.
template <int Width, int Half, int... I>
FMM_INLINE Vec interleave(Vec a, Vec b, std::integer_sequence<int, I...> /*lanes*/) {
#if __has_builtin(__builtin_shufflevector)
  return __builtin_shufflevector(a, b, ((I & Width ? lanes + I - Width : I) + Half * Width)...);
#else  // GCC 11
  return __builtin_shuffle(a, b, Bits{((I & Width ? lanes + I - Width : I) + Half * Width)...});
#endif
}
inline constexpr auto eachLane = std::make_integer_sequence<int, lanes>{};

template <int Width = 1>
FMM_INLINE void transpose(Vec (&rows)[lanes]) {
  if constexpr (Width < lanes) {
    FMM_UNROLL for (int i = 0; i < lanes; ++i) {
      if (i & Width) continue;
      const Vec a = rows[i], b = rows[i | Width];
      rows[i] = interleave<Width, 0>(a, b, eachLane);
      rows[i | Width] = interleave<Width, 1>(a, b, eachLane);
    }
    transpose<2 * Width>(rows);
  }
}

/// Lane i of the result is the sum of all lanes of vectors[i], for i < Count. Count is a power of two.
template <int Count, int Width = 1>
FMM_INLINE Vec sumEach(const Vec* vectors) {
  if constexpr (Width == lanes) {
    return vectors[0];
  } else {
    constexpr int pairs = (Count + 1) / 2;
    Vec folded[pairs];
    FMM_UNROLL for (ptrdiff_t i = 0; i < pairs; ++i) {
      const Vec a = vectors[2 * i], b = vectors[Count > 1 ? 2 * i + 1 : 0];
      folded[i] = interleave<Width, 0>(a, b, eachLane) + interleave<Width, 1>(a, b, eachLane);
    }
    return sumEach<pairs, 2 * Width>(folded);
  }
}

/// Several vectors that go through the same arithmetic. They hide each other's latency and share scalar operands.
template <int Count>
struct Pack {
  static constexpr int parts = Count, size = Count * lanes;
  Vec part[Count];

  Pack() = default;
  // Vector by vector: a plain copy of the whole would go through memory.
  FMM_INLINE Pack(const Pack& other) { *this = other; }
  FMM_INLINE Pack& operator=(const Pack& other) {
    FMM_UNROLL for (int i = 0; i < Count; ++i) part[i] = other.part[i];
    return *this;
  }

  FMM_INLINE static Pack all(double value) {
    Pack result;
    FMM_UNROLL for (int i = 0; i < Count; ++i) result.part[i] = broadcast(value);
    return result;
  }
  FMM_INLINE static Pack at(const double* values) {
    Pack result;
    FMM_UNROLL for (ptrdiff_t i = 0; i < Count; ++i) result.part[i] = load(values + i * lanes);
    return result;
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
  FMM_INLINE friend Pack operator*(Pack a, double b) {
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

// With a sanitizer's checks in them, unrolled and inlined loops would take minutes to compile.
#ifdef FMM_SANITIZE
#undef FMM_UNROLL
#undef FMM_INLINE
#undef FMM_INLINE_LAMBDA
#define FMM_UNROLL
#define FMM_INLINE inline
#define FMM_INLINE_LAMBDA
#endif
