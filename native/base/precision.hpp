#pragma once

namespace fmm {

/// How hard the elementary functions work. Each step is worth about four digits, and `full` is good to rounding.
enum class Precision { rough, low, high, full };

/// Below full precision, distances must lie between this and 32.
inline constexpr double shortestCheapDistance = 0x1p-120;

constexpr Precision finer(Precision precision) {
  return precision == Precision::full ? precision : static_cast<Precision>(static_cast<int>(precision) + 1);
}

}  // namespace fmm
