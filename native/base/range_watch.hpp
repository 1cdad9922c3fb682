#pragma once

#include <cfenv>

namespace fmm {

/// Tells whether the arithmetic of this thread has stayed within the range of its numbers, from the processor's flags.
/// That costs nothing for each operation, and it holds for any kernel.
class RangeWatch {
 public:
  RangeWatch() {
    // Clearing takes far longer than testing.
    if (!hasKeptRange()) std::feclearexcept(outOfRange);
  }

  bool hasKeptRange() const { return std::fetestexcept(outOfRange) == 0; }

 private:
  static constexpr int outOfRange = FE_OVERFLOW | FE_UNDERFLOW;
};

}  // namespace fmm
