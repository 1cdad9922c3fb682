// Vector loops over the lower part of columns. A column is padded with zeros up to `end`, a multiple of the lanes, and
// its vectors start at multiples of the lanes too, so only the first one needs a mask.
#pragma once

#include <algorithm>

#include "base/simd.hpp"

namespace fmm::FMM_SIMD {

/// The sum of all lanes, in every lane.
FMM_INLINE Vec total(Vec value) { return sumEach<1>(&value); }

FMM_INLINE size_t vectorStart(size_t row) { return row / lanes * lanes; }

/// The vector that holds `row`, lane by lane from one of three, as the lane's row is above, at or below it.
FMM_INLINE Vec aroundRow(size_t row, Vec above, Vec at, Vec below) {
  const Vec lane = broadcast(static_cast<double>(static_cast<int>(row % lanes)));
  return laneNumbers() < lane ? above : laneNumbers() == lane ? at : below;
}

/// Σ (unit·column[i])² from `row` on.
FMM_INLINE double sumOfSquares(const double* column, size_t row, size_t end, double unit) {
  if (row >= end) return 0;
  const size_t start = vectorStart(row);
  const Vec first = load(column + start), head = aroundRow(row, Vec{}, first, first) * unit;
  Vec sum = head * head;
  for (size_t i = start + lanes; i < end; i += lanes) {
    const Vec value = load(column + i) * unit;
    sum += value * value;
  }
  return total(sum)[0];
}

/// Raises `largest` to the magnitudes from `row` on.
FMM_INLINE void raiseToLargest(Vec& largest, const double* column, size_t row, size_t end) {
  if (row >= end) return;
  const size_t start = vectorStart(row);
  const Vec first = abs(load(column + start));
  Vec most = aroundRow(row, Vec{}, first, first);
  for (size_t i = start + lanes; i < end; i += lanes) {
    const Vec value = abs(load(column + i));
    most = most < value ? value : most;
  }
  largest = largest < most ? most : largest;
}

FMM_INLINE double largestLane(Vec values) {
  double largest = values[0];
  FMM_UNROLL for (int lane = 1; lane < lanes; ++lane) largest = std::max(largest, values[lane]);
  return largest;
}

/// I - weight·v·vᵀ, where v is 0 above `row`, 1 at it, and `column` below it.
struct Reflector {
  const double* column;
  size_t row;
  double weight;
};

/// Applies a reflector to 1, 2 or 4 columns.
template <int Count>
FMM_INLINE void reflect(Reflector reflector, double* const (&columns)[Count], size_t end) {
  constexpr size_t ways = 4 / Count;  // Four sums in all hide the latency of an addition.
  const double* v = reflector.column;
  const size_t start = vectorStart(reflector.row);
  const Vec head = aroundRow(reflector.row, Vec{}, broadcast(1), load(v + start));

  Vec sums[Count][ways] = {};
  FMM_UNROLL for (int c = 0; c < Count; ++c) sums[c][0] = head * load(columns[c] + start);
  size_t i = start + lanes;
  for (; i + ways * lanes <= end; i += ways * lanes) {
    FMM_UNROLL for (size_t way = 0; way < ways; ++way) {
      const Vec part = load(v + i + way * lanes);
      FMM_UNROLL for (int c = 0; c < Count; ++c) sums[c][way] += part * load(columns[c] + i + way * lanes);
    }
  }
  for (; ways > 1 && i < end; i += lanes) {
    FMM_UNROLL for (int c = 0; c < Count; ++c) sums[c][0] += load(v + i) * load(columns[c] + i);
  }

  Vec shares[Count];
  FMM_UNROLL for (int c = 0; c < Count; ++c) {
    FMM_UNROLL for (size_t way = 1; way < ways; ++way) sums[c][0] += sums[c][way];
    shares[c] = total(sums[c][0]) * reflector.weight;
    store(columns[c] + start, load(columns[c] + start) - shares[c] * head);
  }
  for (i = start + lanes; i < end; i += lanes) {
    const Vec part = load(v + i);
    FMM_UNROLL for (int c = 0; c < Count; ++c) store(columns[c] + i, load(columns[c] + i) - shares[c] * part);
  }
}

}  // namespace fmm::FMM_SIMD
