// The vector types of the instruction set that this file is being compiled for. All code that uses them lives in the
// namespace FMM_SIMD, so that the linker cannot hand one set's copy of an inline function to another.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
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

/// Twice as many floats. Unlike a bare vector of them, it mixes with the doubles in a kernel's formula.
struct SingleVec {
  using Raw = float __attribute__((vector_size(8 * lanes)));
  using Bits = uint32_t __attribute__((vector_size(8 * lanes)));
  using Mask = decltype(Raw{} < Raw{});
  typedef float Unaligned __attribute__((vector_size(8 * lanes), aligned(4)));

  SingleVec() = default;
  FMM_INLINE SingleVec(Raw raw) : raw(raw) {}
  template <class Number>
  requires std::is_arithmetic_v<Number> FMM_INLINE SingleVec(Number value) : raw(static_cast<float>(value) - Raw{}) {}

  FMM_INLINE float operator[](int lane) const { return raw[lane]; }
  FMM_INLINE SingleVec operator-() const { return -raw; }
  FMM_INLINE void operator+=(SingleVec b) { raw += b.raw; }
  FMM_INLINE void operator-=(SingleVec b) { raw -= b.raw; }
  FMM_INLINE void operator*=(SingleVec b) { raw *= b.raw; }
  FMM_INLINE friend SingleVec operator+(SingleVec a, SingleVec b) { return a.raw + b.raw; }
  FMM_INLINE friend SingleVec operator-(SingleVec a, SingleVec b) { return a.raw - b.raw; }
  FMM_INLINE friend SingleVec operator*(SingleVec a, SingleVec b) { return a.raw * b.raw; }
  FMM_INLINE friend SingleVec operator/(SingleVec a, SingleVec b) { return a.raw / b.raw; }
  FMM_INLINE friend Mask operator<(SingleVec a, SingleVec b) { return a.raw < b.raw; }
  FMM_INLINE friend Mask operator>(SingleVec a, SingleVec b) { return a.raw > b.raw; }
  FMM_INLINE friend Mask operator<=(SingleVec a, SingleVec b) { return a.raw <= b.raw; }
  FMM_INLINE friend Mask operator>=(SingleVec a, SingleVec b) { return a.raw >= b.raw; }

  Raw raw;
};

/// The vector of floats or of doubles, and the type and the number of a vector's lanes.
template <class Real>
using VecOf = std::conditional_t<std::is_same_v<Real, float>, SingleVec, Vec>;
template <class V>
using RealOf = std::remove_cvref_t<decltype(std::declval<V>()[0])>;
template <class V>
inline constexpr int lanesOf = sizeof(V) / sizeof(RealOf<V>);

/// Calls `body(i)` for 0 <= i < Count, with each i a constant that can go into a template.
template <int Count, class Body>
FMM_INLINE void unrolled(Body body) {
  [&]<int... I>(std::integer_sequence<int, I...>) FMM_INLINE_LAMBDA { (body(std::integral_constant<int, I>{}), ...); }
  (std::make_integer_sequence<int, Count>{});
}

FMM_INLINE Vec load(const double* from) { return *reinterpret_cast<const UnalignedVec*>(from); }
FMM_INLINE void store(double* to, Vec value) { *reinterpret_cast<UnalignedVec*>(to) = value; }
FMM_INLINE SingleVec load(const float* from) {
  return SingleVec::Raw{*reinterpret_cast<const SingleVec::Unaligned*>(from)};
}
FMM_INLINE void store(float* to, SingleVec value) { *reinterpret_cast<SingleVec::Unaligned*>(to) = value.raw; }
template <class V = Vec>
FMM_INLINE V broadcast(RealOf<V> value) {
  return value - V{};
}
FMM_INLINE Bits bitsOf(Vec value) { return reinterpret_cast<Bits>(value); }
FMM_INLINE Vec fromBits(Bits bits) { return reinterpret_cast<Vec>(bits); }
FMM_INLINE SingleVec::Bits bitsOf(SingleVec value) { return reinterpret_cast<SingleVec::Bits>(value.raw); }
FMM_INLINE SingleVec fromBits(SingleVec::Bits bits) { return reinterpret_cast<SingleVec::Raw>(bits); }
FMM_INLINE Vec abs(Vec value) { return fromBits(bitsOf(value) & ~(uint64_t{1} << 63)); }
FMM_INLINE Vec min(Vec a, Vec b) { return a < b ? a : b; }
FMM_INLINE SingleVec min(SingleVec a, SingleVec b) { return a.raw < b.raw ? a.raw : b.raw; }

/// What comparing two vectors gives.
using Mask = decltype(Vec{} < Vec{});
FMM_INLINE Vec select(Mask mask, Vec where, Vec elsewhere) { return mask ? where : elsewhere; }
FMM_INLINE SingleVec select(SingleVec::Mask mask, SingleVec where, SingleVec elsewhere) {
  return mask ? where.raw : elsewhere.raw;
}

FMM_INLINE bool anyNan(Vec value) {
#if defined(__AVX512F__)
  return _mm512_cmp_pd_mask(value, value, _CMP_UNORD_Q) != 0;
#elif defined(__AVX2__)
  return _mm256_movemask_pd(_mm256_cmp_pd(value, value, _CMP_UNORD_Q)) != 0;
#else
  return __builtin_isunordered(value[0], value[1]);
#endif
}

/// Whether a < b in any lane.
FMM_INLINE bool anyBelow(Vec a, Vec b) {
  // Where it is, all bits are set, and that is a NaN.
  return anyNan(reinterpret_cast<Vec>(a < b));
}
FMM_INLINE bool anyBelow(SingleVec a, SingleVec b) {
#if defined(__AVX512F__)
  return _mm512_cmp_ps_mask(a.raw, b.raw, _CMP_LT_OQ) != 0;
#elif defined(__AVX2__)
  return _mm256_movemask_ps(_mm256_cmp_ps(a.raw, b.raw, _CMP_LT_OQ)) != 0;
#else
  const auto halves = reinterpret_cast<Bits>(a < b);
  return (halves[0] | halves[1]) != 0;
#endif
}

FMM_INLINE double smallest(Vec values) {
  double least = values[0];
  FMM_UNROLL for (int lane = 1; lane < lanes; ++lane) least = values[lane] < least ? values[lane] : least;
  return least;
}

/// 0, 1, 2, ...
template <class V = Vec>
FMM_INLINE V laneNumbers() {
  constexpr RealOf<V> numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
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
template <int Width, int Half, class Raw, int... I>
FMM_INLINE Raw interleave(Raw a, Raw b, std::integer_sequence<int, I...> /*lanes*/) {
  constexpr int count = sizeof...(I);
#if __has_builtin(__builtin_shufflevector)
  return __builtin_shufflevector(a, b, ((I & Width ? count + I - Width : I) + Half * Width)...);
#else  // GCC 11
  return __builtin_shuffle(a, b, decltype(a < b){((I & Width ? count + I - Width : I) + Half * Width)...});
#endif
}

template <int Width, int Half>
FMM_INLINE Vec interleave(Vec a, Vec b) {
  return interleave<Width, Half>(a, b, std::make_integer_sequence<int, lanes>{});
}
template <int Width, int Half>
FMM_INLINE SingleVec interleave(SingleVec a, SingleVec b) {
  return interleave<Width, Half>(a.raw, b.raw, std::make_integer_sequence<int, 2 * lanes>{});
}

/// Of floats, it transposes the first halves of the rows, and the second halves.
template <int Width = 1, class V>
FMM_INLINE void transpose(V (&rows)[lanes]) {
  if constexpr (Width < lanes) {
    FMM_UNROLL for (int i = 0; i < lanes; ++i) {
      if (i & Width) continue;
      const V a = rows[i], b = rows[i | Width];
      rows[i] = interleave<Width, 0>(a, b);
      rows[i | Width] = interleave<Width, 1>(a, b);
    }
    transpose<2 * Width>(rows);
  }
}

/// Lane i of the result is the sum of all lanes of vectors[i], for i < Count. Count is a power of two.
template <int Count, int Width = 1, class V>
FMM_INLINE V sumEach(const V* vectors) {
  if constexpr (Width == lanesOf<V>) {
    return vectors[0];
  } else {
    constexpr int pairs = (Count + 1) / 2;
    V folded[pairs];
    FMM_UNROLL for (ptrdiff_t i = 0; i < pairs; ++i) {
      const V a = vectors[2 * i], b = vectors[Count > 1 ? 2 * i + 1 : 0];
      folded[i] = interleave<Width, 0>(a, b) + interleave<Width, 1>(a, b);
    }
    return sumEach<pairs, 2 * Width>(folded);
  }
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
