#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

namespace fmm {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Half the distance from 1 to the next double.
inline constexpr double unitRoundoff = 0x1p-53;

/// For tables whose sums cancel. Results must hold without its extra digits: Apple's arm64 has none, and a thread on
/// Windows rounds them away.
#ifdef _WIN32
using Extended = double;
#else
using Extended = long double;
#endif

/// How hard the elementary functions work. `rough` is good to three or four digits and `single` to six, and both
/// compute with floats. The others compute with doubles, and `full` is good to rounding.
enum class Precision { rough, single, low, high, full };

template <class T>
struct ByPrecision {
  constexpr const T& operator[](Precision precision) const { return values[static_cast<size_t>(precision)]; }

  std::array<T, 5> values;
};

constexpr bool isSingle(Precision precision) { return precision <= Precision::single; }

/// The cheapest with doubles that is no less precise.
constexpr Precision inDoubles(Precision precision) { return std::max(precision, Precision::low); }

constexpr Precision finer(Precision precision) {
  return precision == Precision::full ? precision : static_cast<Precision>(static_cast<int>(precision) + 1);
}

/// How often the processor's estimate of a root or a reciprocal is corrected. Each step is worth about four digits.
inline constexpr ByPrecision<int> correctionSteps{0, 1, 1, 2, 3};

/// M2L between narrower boxes takes doubles. There, the field of a charge that is too weak for a float could matter.
inline constexpr double narrowestBoxForFloats = 0x1p-20;

/// With doubles below full precision, distances must lie between this and 32.
inline constexpr double shortestCheapDistance = 0x1p-120;

}  // namespace fmm
