// Moves expansions into vector lanes and back, so that one table's entries can serve a whole batch as scalars.
// Number j of the transfers in vector i of a batch stands at j·Stride + i. Both ways run on to a multiple of `lanes`.
// Expansions are stored as doubles, and the vectors may hold floats.
#pragma once

#include "base/simd_convert.hpp"
#include "passes/representation.hpp"

namespace fmm::FMM_SIMD {

/// In place of `signsOf(transfer)`, which gives a factor for each number of an expansion.
struct NoSigns {
  const double* operator()(const Transfer& /*transfer*/) const { return nullptr; }
};

template <class SignsOf>
FMM_INLINE Vec withSigns(Vec values, const double* signs, size_t first) {
  if constexpr (std::is_same_v<SignsOf, NoSigns>) return values;
  return values * load(signs + first);
}

/// Takes `count` numbers of each transfer's source, from `start` on. Idle lanes repeat the last transfer.
template <size_t Stride, class V, class SignsOf = NoSigns>
FMM_INLINE void gather(std::span<const Transfer> batch, size_t count, V* to, size_t start = 0, SignsOf signsOf = {}) {
  constexpr size_t span = lanesOf<V>;
  for (size_t first = 0; first < batch.size(); first += span, ++to) {
    const double *from[span], *signs[span];
    FMM_UNROLL for (size_t i = 0; i < span; ++i) {
      const Transfer& transfer = batch[std::min(first + i, batch.size() - 1)];
      from[i] = transfer.from + start;
      signs[i] = signsOf(transfer);
    }
    for (size_t j = 0; j < count; j += lanes) {
      const auto row = [&](size_t i) FMM_INLINE_LAMBDA { return withSigns<SignsOf>(load(from[i] + j), signs[i], j); };
      V block[lanes];
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) {
        if constexpr (span == lanes) {
          block[i] = row(i);
        } else {
          block[i] = joined(narrowed(row(i)), narrowed(row(lanes + i)));
        }
      }
      transpose(block);
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) to[(j + i) * Stride] = block[i];
    }
  }
}

/// Adds to each transfer's target, from its number `start` on. Lanes with the same target do so one after the other.
template <size_t Stride, class V, class SignsOf = NoSigns>
FMM_INLINE void scatter(const V* from, size_t count, std::span<const Transfer> batch, size_t start = 0,
                        SignsOf signsOf = {}) {
  constexpr size_t span = lanesOf<V>;
  for (size_t first = 0; first < batch.size(); first += span, ++from) {
    const size_t busy = batch.size() - first;
    double* to[span];
    const double* signs[span];
    FMM_UNROLL for (size_t i = 0; i < span; ++i) {
      const Transfer& transfer = batch[first + std::min(i, busy - 1)];
      to[i] = transfer.to + start;
      signs[i] = signsOf(transfer);
    }
    for (size_t j = 0; j < count; j += lanes) {
      const auto addRow = [&](size_t i, Vec row) FMM_INLINE_LAMBDA {
        if (i < busy) store(to[i] + j, load(to[i] + j) + withSigns<SignsOf>(row, signs[i], j));
      };
      V block[lanes];
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) block[i] = from[(j + i) * Stride];
      transpose(block);
      FMM_UNROLL for (size_t i = 0; i < lanes; ++i) {
        if constexpr (span == lanes) {
          addRow(i, block[i]);
        } else {
          addRow(i, widened(halfOf<0>(block[i])));
          addRow(lanes + i, widened(halfOf<1>(block[i])));
        }
      }
    }
  }
}

}  // namespace fmm::FMM_SIMD
