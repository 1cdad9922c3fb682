#pragma once

#include <limits>

namespace fmm {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Half the distance from 1 to the next double.
inline constexpr double unitRoundoff = 0x1p-53;

/// How hard the elementary functions work. Each step is worth about four digits, and `full` is good to rounding.
enum class Precision { rough, low, high, full };

/// Below full precision, distances must lie between this and 32.
inline constexpr double shortestCheapDistance = 0x1p-120;

constexpr Precision finer(Precision precision) {
  return precision == Precision::full ? precision : static_cast<Precision>(static_cast<int>(precision) + 1);
}

}  // namespace fmm
