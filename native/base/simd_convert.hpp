// Between vectors of doubles and the halves of vectors of floats.
#pragma once

#include "base/simd.hpp"

namespace fmm::FMM_SIMD {

using HalfVec = float __attribute__((vector_size(4 * lanes)));
typedef float UnalignedHalfVec __attribute__((vector_size(4 * lanes), aligned(4)));

FMM_INLINE HalfVec narrowed(Vec value) { return __builtin_convertvector(value, HalfVec); }

FMM_INLINE Vec widened(HalfVec value) {
  // GCC 12 would convert it in two pieces.
#if defined(__AVX512F__)
  return _mm512_maskz_cvtps_pd(255, value);
#elif defined(__AVX2__)
  return _mm256_cvtps_pd(value);
#else
  return __builtin_convertvector(value, Vec);
#endif
}

/// `lanes` numbers as doubles, however they are stored.
FMM_INLINE Vec loadAsDoubles(const double* from) { return load(from); }
FMM_INLINE Vec loadAsDoubles(const float* from) { return widened(*reinterpret_cast<const UnalignedHalfVec*>(from)); }
FMM_INLINE void storeDoubles(double* to, Vec value) { store(to, value); }
FMM_INLINE void storeDoubles(float* to, Vec value) { *reinterpret_cast<UnalignedHalfVec*>(to) = narrowed(value); }

FMM_INLINE SingleVec joined(HalfVec first, HalfVec second) {
#if defined(__AVX512F__)
  return SingleVec::Raw{_mm512_maskz_insertf32x8(0xffff, _mm512_castps256_ps512(first), second, 1)};
#elif defined(__AVX2__)
  return SingleVec::Raw{_mm256_set_m128(second, first)};
#else
  return SingleVec::Raw{first[0], first[1], second[0], second[1]};
#endif
}

template <int Half>
FMM_INLINE HalfVec halfOf(SingleVec value) {
#if defined(__AVX512F__)
  return _mm512_maskz_extractf32x8_ps(255, value.raw, Half);
#elif defined(__AVX2__)
  return _mm256_extractf128_ps(value.raw, Half);
#else
  return HalfVec{value[2 * Half], value[2 * Half + 1]};
#endif
}

}  // namespace fmm::FMM_SIMD
